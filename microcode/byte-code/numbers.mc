;;; Fixnum arithmetic. What does not fit goes to TAO with both inputs as they were.

(macro checked (expression otherwise)
  (& (give expression) (trap-if (not (fits? expression type.fixnum)) otherwise)))

(macro arithmetic (operation which)
  (checked (operation pop acc) other)
  other
  (generic which))

(byte-code add (arithmetic + hook.add))
(byte-code subtract (arithmetic - hook.subtract))
(byte-code multiply (arithmetic * hook.multiply))
(byte-code quotient (arithmetic / hook.quotient))
(byte-code logand (arithmetic and hook.logand))
(byte-code logior (arithmetic or hook.logior))
(byte-code logxor (arithmetic xor hook.logxor))

(byte-code remainder
  (trap-if (not (fits? (/ pop acc) type.fixnum)) other)
  (give q)
  other
  (generic hook.remainder))

(byte-code add-small
  (checked (+ acc operand) other)
  other
  (& (push acc) (set acc operand) (goto op-add)))

(byte-code subtract-small
  (checked (- acc operand) other)
  other
  (& (push acc) (set acc operand) (goto op-subtract)))

(macro give-bits (expression)
  (give (untraced expression)))

(byte-code raw (locals left)
  (set left pop)
  (switch operand 5 operations)
  (table operations 32
    (raw.add (give-bits (+ left acc)))
    (raw.subtract (give-bits (- left acc)))
    (raw.shift-left (give-bits (shl left acc)))
    (raw.shift-right (give-bits (shr left acc)))
    (raw.shift-right-signed (give-bits (sar left acc)))
    (raw.below (goto below))
    (raw.multiply-low (give-bits (u* left acc)))
    (raw.multiply-high (& (do (u* left acc)) (goto high-half)))
    (raw.lowest-bit (give-bits (fbit-low acc)))
    (raw.highest-bit (give-bits (fbit-high acc)))
    (raw.mash (give-bits (mash left acc)))
    (raw.float-add (give-bits (f+ left acc)))
    (raw.float-subtract (give-bits (f- left acc)))
    (raw.float-multiply (give-bits (f* left acc)))
    (raw.float-divide (give-bits (f/ left acc)))
    (raw.float-root (give-bits (f-root acc)))
    (raw.float-compare (give-bits (f-compare left acc)))
    (raw.to-float (give-bits (to-float acc)))
    (raw.from-float (give-bits (from-float acc)))
    (else (give 0)))
  high-half
  (give q)
  below
  (when (u< left acc)
    (give 1))
  (give 0))
