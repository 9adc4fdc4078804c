;;; Jumps, and the tests that run as one with the `jump-if-nil` after them.

(byte-code jump
  (set pc (+ pc operand))
  (dispatch))

(byte-code jump-back
  (set pc (- pc operand))
  (dispatch))

(byte-code jump-if-nil
  (& (goto-if (type? acc type.nil) op-jump) (dispatch)))

(byte-code jump-unless-nil
  (& (goto-if (not (type? acc type.nil)) op-jump) (dispatch)))

(routine test-failed (locals distance)
  (set pc (+ pc distance))
  (give empty))

(macro take-jump ()
  (set test-failed:distance next-operand))

(macro decide (condition)
  (& (goto-if (not condition) test-failed) (dispatch)))

(byte-code test-eq
  (take-jump)
  (decide (same? pop acc)))

(byte-code test-type (locals type)
  (set type (tag-of acc (- type-count 1)))
  (take-jump)
  (decide (= type operand)))

;; Only two boxed numbers of one type can be `eql` without being the same word.
(byte-code test-eql
  (goto-if (type-below? acc type.double) op-test-eq)
  (goto-if (not (type-below? acc type.symbol)) op-test-eq)
  (goto-if (not (same-type? (stack 0) acc)) op-test-eq)
  (generic hook.eql-numbers))

;;; On anything but fixnums a comparison gives its truth, and the jump runs by itself.

(macro compare (left relation otherwise)
  (& (set left pop) (trap-if (not (types? pop acc type.fixnum)) otherwise))
  (take-jump)
  (decide (relation left acc)))

(macro compare-small (relation otherwise)
  (& (take-jump) (require acc type.fixnum generic))
  (decide (relation acc operand))
  generic
  (& (push acc) (set acc operand) (goto otherwise)))

(byte-code test-= (locals left) (compare left = generic-equal))
(byte-code test-< (locals left) (compare left < generic-less))
(byte-code test-<= (locals left) (compare left <= generic-less-or-equal))
(byte-code test-> (locals left) (compare left > generic-greater))
(byte-code test->= (locals left) (compare left >= generic-greater-or-equal))

(byte-code test-=-small (compare-small = generic-equal))
(byte-code test-<-small (compare-small < generic-less))
(byte-code test-<=-small (compare-small <= generic-less-or-equal))
(byte-code test->-small (compare-small > generic-greater))
(byte-code test->=-small (compare-small >= generic-greater-or-equal))

(macro swap-inputs (spare)
  (set spare pop)
  (& (push acc) (set acc spare)))

(routine generic-equal
  (compare-others = hook.equal-numbers))

(routine generic-greater (locals left)
  (swap-inputs left)
  (fall-into generic-less))

(routine generic-less
  (compare-others < hook.less))

(routine generic-greater-or-equal (locals left)
  (swap-inputs left)
  (fall-into generic-less-or-equal))

(routine generic-less-or-equal
  (compare-others <= hook.less-or-equal))
