;;; Loads, the stack, and the operand prefix.

;; One prefix never follows another.
(byte-code wide (locals unit high)
  (limit 1)
  (set unit next-unit)
  (set high (shl operand 8))
  (set operand (and unit 255))
  (set operand (or operand high))
  (redispatch (shr unit 8)))

(byte-code nil (give empty))
(byte-code push-nil (& (push acc) (give empty)))

(byte-code true (give true))
(byte-code push-true (& (push acc) (give true)))

(byte-code small (give operand))
(byte-code push-small (& (push acc) (give operand)))

(byte-code local (give (stack operand)))
(byte-code push-local (& (push acc) (give (stack operand))))

(byte-code constant
  (read (+ fn operand))
  (give first))

(byte-code push-constant
  (read (+ fn operand))
  (push acc)
  (give first))

(byte-code push-function
  (push acc)
  (fall-into op-function))

(byte-code function
  (read (+ fn operand))
  (set acc first)
  (read (+ acc symbol.function))
  (& (give first) (trap-if (type? first type.unbound) undefined-function)))

(byte-code push (& (push acc) (dispatch)))
(byte-code pop (give pop))
(byte-code drop (& (set sp (+ sp operand)) (dispatch)))
(byte-code set-local (& (set (stack operand) acc) (dispatch)))
