;;; Multiple values, which travel as a list with a type of its own.

(byte-code list-to-values
  (& (read acc) (require acc type.cons none))
  (& (give car) (trap-if (type? cdr type.cons) several))
  several
  (give (as type.values acc))
  none
  (give (as type.no-values 0)))

(byte-code values-to-list
  (goto-if (type? acc type.no-values) op-nil)
  (goto-if (not (type? acc type.values)) op-list1)
  (give (as type.cons acc)))

(byte-code first-value
  (& (read acc) (require acc type.values other))
  (give car)
  other
  (& (goto-if (type? acc type.no-values) op-nil) (dispatch)))

(byte-code accept-values
  (dispatch))

(byte-code return-values (locals opcode)
  (pop-return-address)
  (set fn pop)
  (set sp (+ sp operand))
  (goto-if (type? acc type.values) ask)
  (& (goto-if (type? acc type.no-values) ask) (dispatch))
  ask
  (set opcode (shr next-unit 8))
  (& (goto-if (/= opcode op.accept-values) refused) (dispatch))
  refused
  (& (set pc (- pc 1)) (goto op-first-value)))
