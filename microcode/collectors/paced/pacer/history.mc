;;; What past collections say about the next. The work of marking is taken to be a guess for the stacks,
;;; from their size, and for the rest what it was before. The `bulk` of the heap is the work that it
;;; would take if all that is in use were live. The `survival` is the part of new bulk that last was.

;; For the ROM and the table of symbols.
(constant root-work (shr 120000 time-shift))

;; So little new bulk says nothing about survival.
(constant least-bulk 1024)

(routine weigh-heap (locals bulk words)
  (read (+ pacer.cells supply.free))
  (& (set words (- second first)) (read pacer.object-words))
  (set bulk (shr words cell-weight))
  (set words (sar first object-weight))
  (& (set bulk (+ bulk words)) (return)))

;; The right shifts that turn live words into work: 8 cycles for a cell, and 4 for any other word.
(constant cell-weight 2)
(constant object-weight 2)

;; Takes a survival, and gives the work that marking would take now. It notes the bulk.
(routine guess-work (locals survival work)
  (call weigh-heap)
  (read pacer.live-bulk)
  (write pacer.start-bulk weigh-heap:bulk)
  (set work (- weigh-heap:bulk first))
  (raise-to work 0)
  (set work (to-float work))
  (set work (f* work survival))
  (set work (from-float work))
  (read pacer.stack-work)
  (write pacer.start-stack-work first)

  ;; If the stacks have grown, that accounts for some of it.
  (& (set survival first) (read pacer.last-stack-work))
  (set first (- survival first))
  (when (> first 0)
    (set work (- work first))
    (raise-to work 0))
  (& (set work (+ work survival)) (read pacer.heap-work))
  (set work (+ work first))
  (set survival root-work)
  (raise-to work survival)
  (return))

(macro look-at-everything ()
  (pause-at-hap)
  (call look-at-clock)
  (pause-at-hap)
  (call look-at-cells)
  (pause-at-hap)
  (call look-at-memory)
  (pause-at-hap)
  (call look-at-stacks)
  (pause-at-hap))

;; The collector's first work.
(routine open-books
  (look-at-everything)
  (read pacer.sure-survival)
  (& (set guess-work:survival first) (call guess-work))
  (& (write pacer.expected guess-work:work) (call forget-consumption))
  (read pacer.usual-yield)
  (write-cell pacer.offered 0 first)
  (write pacer.turns-to-review 0)
  (pause-at-hap)
  (goto forget-urgent-use))

(routine forget-consumption
  (write (+ pacer.cells supply.consumed) 0)
  (& (write (+ pacer.memory supply.consumed) 0) (return)))

;; Its last.
(routine close-books (locals work bulk new)
  (call renew-reserves)
  (read variable.unusable)
  (set work (shr first 6))
  (write variable.unusable (- first work))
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

;; The work expected of marking falls only by halves, since a program's live data may come and go. The
;; `doubt` is how much that work has lately changed from one collection to the next.
(routine note-work (locals work marking part doubt)
  (read-work work)
  (read pacer.marked-at)
  (set marking first)
  (write pacer.sweep-work (- work marking))
  (read pacer.start-stack-work)
  (write pacer.last-stack-work first)
  (& (set work (- marking first)) (read pacer.last-heap-work))
  (write-cell pacer.last-heap-work work marking)
  (when (& (set doubt (- work first)) (negative? (- work first)))
    (set doubt (- 0 doubt)))
  (read pacer.heap-work)
  (set part (- first work))
  (set part (sar part 1))
  (set part (- first part))
  (raise-to work part)
  (set part (shr second 1))
  (raise-to doubt part)
  (& (write-cell pacer.heap-work work doubt) (return)))

;; The next thing taken brings a review. If next to nothing was taken in the whole collection, the
;; program has stopped what it was doing, and its usual rate is found afresh.
(routine close-supply (locals supply room)
  (read (+ supply supply.seen))
  (write (+ supply supply.review-at) first)
  (set room second)
  (when (< room least-bulk)
    (write-cell (+ supply supply.usual) 0 0))
  (read (+ supply supply.free))
  (& (write (+ supply supply.room) (+ room first)) (return)))
