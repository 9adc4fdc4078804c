;;; The inner loops of bignum arithmetic. Each takes the addresses of a target and a source, a count
;;; of limbs, a factor or divisor, and a carry, and gives the last carry. The caller keeps both
;;; objects alive. No barrier: a limb is immediate.

;; Runs the step for each limb. At a hap the inputs go back on the stack, as far as they have come.
(macro each-limb (target source count factor direction &rest step)
  (set factor pop)
  (set count pop)
  (set source pop)
  (set target pop)
  (loop
    (& (set count (- count 1)) (goto-if (negative? (- count 1)) done))
    (& (read source) (set source (+ source direction)))
    step
    (set target (+ target direction))
    (until (& (set acc q) hap?)))
  (push target)
  (push source)
  (push count)
  (& (push factor) (goto retry))
  done
  (dispatch))

;; Combines the target's limb with the source's times the factor, and leaves the carry in q.
(macro accumulate (operation target factor low)
  (set low (u* first factor))
  (read target)
  (when (& (set low (+ low acc)) (carry? (+ low acc)))
    (set q (+ q 1)))
  (when (& (write target (operation first low)) (carry? (operation first low)))
    (set q (+ q 1))))

(byte-code add-row (locals target source count factor low)
  (each-limb target source count factor 1
    (accumulate + target factor low)))

(byte-code subtract-row (locals target source count factor low)
  (each-limb target source count factor 1
    (accumulate - target factor low)))

;; From the most significant limb down. The carry is the remainder.
(byte-code divide-row (locals target source count divisor limb)
  (each-limb target source count divisor -1
    (set q acc)
    (set limb (u/ first divisor))
    (write target limb)))

;; (high, low, divisor), all unsigned, with high less than the divisor.
(byte-code divide-wide (locals low)
  (set low pop)
  (set q pop)
  (give (u/ low acc)))
