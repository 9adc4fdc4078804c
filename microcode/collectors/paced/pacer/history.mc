;;; What past collections say about the next. The `bulk` of the heap is the work that it would take if
;;; all that is in use were live. The `survival` is the part of new bulk that last turned out to be so.

;; For the ROM and the table of symbols.
(constant root-work (shr 120000 time-shift))

;; So little new bulk says nothing about survival.
(constant least-bulk 1024)

(routine weigh-heap (locals bulk words)
  (read (+ pacer.cells supply.free))
  (& (set words (- second first)) (read (+ pacer.memory supply.free)))
  (set bulk (shr words cell-weight))
  (set words (- second first))
  (set words (shr words object-weight))
  (& (set bulk (+ bulk words)) (return)))

;; The right shifts that turn live words into work: 8 cycles for a cell, and 4 for any other word.
(constant cell-weight 2)
(constant object-weight 2)

;; Notes the bulk, and how much more work than last time it is likely to be.
(routine guess-growth (locals survival growth)
  (read pacer.survival)
  (set survival first)
  by
  (call weigh-heap)
  (read pacer.live-bulk)
  (write pacer.start-bulk weigh-heap:bulk)
  (set growth (- weigh-heap:bulk first))
  (raise-to growth 0)
  (set growth (to-float growth))
  (set growth (f* growth survival))
  (set growth (from-float growth))
  (& (write pacer.growth growth) (return)))

(macro look-at-everything ()
  (pause-at-hap)
  (call look-at-clock)
  (pause-at-hap)
  (call look-at-cells)
  (pause-at-hap)
  (call look-at-memory)
  (pause-at-hap))

;; The collector's first work.
(routine open-books (locals expected)
  (look-at-everything)
  (read pacer.sure-survival)
  (& (set guess-growth:survival first) (call guess-growth:by))
  (& (read pacer.mark-work) (call forget-consumption))
  (set expected (+ first guess-growth:growth))
  (write-cell pacer.expected expected 0)
  (read pacer.usual-yield)
  (write-cell pacer.offered 0 first)
  (write pacer.turns-to-review 0)
  (pause-at-hap)
  (goto forget-urgent-use))

(routine forget-consumption
  (write (+ pacer.cells supply.consumed) 0)
  (& (write (+ pacer.memory supply.consumed) 0) (return)))

(routine note-mark-work (locals work)
  (read-work work)
  (& (write pacer.marked-at work) (return)))

;; Its last.
(routine close-books (locals work bulk new)
  (call renew-reserves)
  (look-at-everything)
  (& (set close-supply:supply pacer.cells) (call close-supply))
  (& (set close-supply:supply pacer.memory) (call close-supply))
  (pause-at-hap)
  (call note-work)
  (read pacer.yield)
  (set work first)
  (set new float-1)
  (lower-to work new)
  (write pacer.usual-yield work)

  ;; What was taken during the collection is not known to be live.
  (pause-at-hap)
  (call weigh-heap)
  (read (+ pacer.cells supply.consumed))
  (set work (sar first cell-weight))
  (& (set bulk (- weigh-heap:bulk work)) (read (+ pacer.memory supply.consumed)))
  (set work (sar first object-weight))
  (& (set bulk (- bulk work)) (read pacer.live-bulk))
  (write pacer.live-bulk bulk)
  (set bulk (- bulk first))
  (set new (- second first))
  (raise-to new 0)
  (raise-to bulk 0)
  (lower-to bulk new)
  (set new (+ new least-bulk))
  (set new (to-float new))
  (set work (+ bulk least-bulk))
  (set work (to-float work))
  (set work (f/ work new))

  ;; A guess may start a collection early, but only a surer one may raise the share.
  (set bulk (- bulk least-bulk))
  (raise-to bulk 0)
  (set bulk (shr bulk 1))
  (set bulk (to-float bulk))
  (set bulk (f/ bulk new))
  (& (write-cell pacer.survival work bulk) (return)))

;; The work expected of marking falls only slowly, since a program's live data may come and go. The
;; `doubt` is how much that work has lately changed from one collection to the next.
(routine note-work (locals work marking part doubt)
  (read-work work)
  (read pacer.marked-at)
  (set marking first)
  (write pacer.sweep-work (- work marking))
  (read pacer.last-marked-at)
  (write pacer.last-marked-at marking)
  (set doubt (- marking first))
  (when (negative? doubt)
    (set doubt (- 0 doubt)))
  (read pacer.mark-work)
  (set part (shr first 4))
  (set part (- first part))
  (raise-to marking part)
  (set part (shr second 1))
  (raise-to doubt part)
  (& (write-cell pacer.mark-work marking doubt) (return)))

;; The next thing taken brings a review.
(routine close-supply (locals supply room)
  (read (+ supply supply.seen))
  (write (+ supply supply.review-at) first)
  (& (set room second) (read (+ supply supply.free)))
  (& (write (+ supply supply.room) (+ room first)) (return)))
