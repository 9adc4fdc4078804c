;;; How fast a supply is being taken, for each unit of the time that the mutators have. It is the rate
;;; in the usual window, which small bursts do not move. But it is at least half that in a window of few
;;; words, so as to see a large burst in time; and at most thrice that in one of little time, so as to
;;; see the end of one.

;; The burst window holds an eighth of what is free, or this many words. The usual holds four times that.
(constant least-window-words (* 16 1024))

;; Windows are no longer than 2 to these powers: a quarter of a second, and 8 ms.
(constant longest-window (- 23 time-shift))
(constant longest-lull (- 18 time-shift))

(routine widen-windows (locals supply spare taken)
  (set widen:most (sar spare 3))
  (raise-to widen:most least-window-words)
  (read pacer.open-time)
  (set widen:elapsed (+ first 1))
  (set widen:longest (- longest-window 1))
  (& (set widen:window (+ supply supply.burst)) (call widen))
  (set widen:most (shl widen:most 2))
  (& (set widen:window (+ supply supply.usual)) (call widen))
  (set widen:longest (- longest-lull 2))
  (& (set widen:window (+ supply supply.lull)) (goto widen)))

;; Adds to a window, once it has forgotten part of what it held if that is too much.
(routine widen (locals window most longest elapsed words time excess)
  (read window)
  (set excess (fbit-high second))
  (set excess (- excess longest))
  (when (<= excess 0)
    (set excess 0)
    (when (> first most)
      (set excess 1)))
  (set words (shr first excess))
  (set time (shr second excess))
  (set words (+ words widen-windows:taken))
  (raise-to words 0)
  (set time (+ time elapsed))
  (& (write-cell window words time) (return)))

;; Takes the words, and a window in `first` and `second`.
(macro rate-in (rate words time)
  (set rate (to-float words))
  (set time (to-float second))
  (set rate (f/ rate time)))

(routine find-rate (locals supply rate other time)
  (read (+ supply supply.usual))
  (rate-in rate first time)
  (read (+ supply supply.burst))
  (set other (shr first 1))
  (rate-in other other time)
  (raise-to rate other)

  ;; A short window may miss a whole region, which is counted when it is opened.
  (read (+ supply supply.lull))
  (set other (+2* first first))
  (set other (+ other segment-words))
  (rate-in other other time)
  (lower-to rate other)
  (& (write (+ supply supply.rate) rate) (return)))
