;;; Arithmetic on fixnums and single floats. The rest goes to TAO, with both inputs.

(macro checked (expression otherwise)
  (& (give expression) (trap-if (not (fits? expression type.fixnum)) otherwise)))

;; A fixnum up to this size is exactly a single float.
(constant exact-limit (shl 1 24))

(macro widen (word spare otherwise)
  (unless (type? word type.float)
    (set spare (+ word exact-limit))
    (goto-if (not (index? spare (* 2 exact-limit) type.fixnum)) otherwise)
    (set word (as type.float (to-float word)))))

;; If one input is a single float and the other a small fixnum, converts that one in its place.
;; Otherwise leaves the byte code for the hook.
(routine make-floats (locals hook left spare)
  (& (set left (stack 0)) (goto-if (type? acc type.float) widen-left))
  (goto-if (not (type? left type.float)) other)
  (widen acc spare other)
  (return)
  widen-left
  (widen left spare other)
  (& (set (stack 0) left) (return))
  other
  (generic hook))

(macro need-floats (which)
  (set make-floats:hook which)
  (call-if (not (types? (stack 0) acc type.float)) make-floats))

(macro float-arithmetic (operation which)
  (need-floats which)
  (& (give (operation pop acc)) (trap-if (overflow? (operation pop acc)) not-finite))
  not-finite
  (generic which))

(macro compare-others (relation which)
  (need-floats which)
  (set acc (untraced (f-compare pop acc)))
  (goto-if (relation acc 0) op-true)
  (give empty))

(macro arithmetic (operation float-operation which)
  (checked (operation pop acc) other)
  other
  (float-arithmetic float-operation which))

(macro integer-arithmetic (operation which)
  (checked (operation pop acc) other)
  other
  (generic which))

(byte-code add (arithmetic + f+ hook.add))
(byte-code subtract (arithmetic - f- hook.subtract))
(byte-code multiply (arithmetic * f* hook.multiply))
(byte-code quotient (integer-arithmetic / hook.quotient))
(byte-code logand (integer-arithmetic and hook.logand))
(byte-code logior (integer-arithmetic or hook.logior))
(byte-code logxor (integer-arithmetic xor hook.logxor))

(byte-code divide (locals whole)
  (goto-if (not (types? (stack 0) acc type.fixnum)) other)
  (& (set whole (/ (stack 0) acc)) (trap-if (overflow? (/ (stack 0) acc)) other))
  (goto-if (/= q 0) other)
  (set sp (+ sp 1))
  (give whole)
  other
  (float-arithmetic f/ hook.divide))

;; Divides fixnums, and goes on only if rounding down differs from truncating.
(macro when-inexact-and-negative (whole otherwise same)
  (& (set whole (/ pop acc)) (trap-if (not (fits? (/ pop acc) type.fixnum)) otherwise))
  (goto-if (= q 0) same)
  (goto-if (not (negative? (xor q acc))) same))

(byte-code floor (locals whole)
  (when-inexact-and-negative whole other truncated)
  (give (- whole 1))
  truncated
  (give whole)
  other
  (generic hook.floor))

(byte-code modulo (locals whole)
  (when-inexact-and-negative whole other truncated)
  (give (+ q acc))
  truncated
  (give q)
  other
  (generic hook.modulo))

;; Takes a return address; gives whether the caller there asks for all the values.
(byte-code wants-values (locals unit)
  (read (shr acc 1))
  (if (bits? acc 1)
    (set unit (shr first 16))
    (set unit (and first #xffff)))
  (set unit (shr unit 8))
  (set unit (- unit op.accept-values))
  (goto-if (= unit 0) op-true)
  (give empty))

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
