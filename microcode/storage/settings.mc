;;; What a program may set.

;; Takes the address of a reserve, and its size or ().
(byte-code set-reserve (locals reserve level)
  (set level least-reserve)
  (when (type? acc type.fixnum)
    (when (> acc level)
      (set level acc)))
  (& (set reserve pop) (read pop))
  (write (+ reserve reserve.asked) acc)
  (write (+ reserve reserve.level) level)
  (set level (- level first))
  (read variable.words-reserved)
  (unless (= reserve variable.reserves)
    (write variable.words-reserved (+ first level)))
  (dispatch))

;; Has a paced collector take note of a setting.
(byte-code review-pace
  (assemble-when collector-is-paced
    (on-settings-changed))
  (dispatch))
