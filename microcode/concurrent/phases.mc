;;; From one phase of a collection to the next.

(macro set-phase (phase)
  (set psw (and-not psw psw.phase))
  (set psw (or psw (shl phase psw.phase.shift))))

;; Asks the scheduler for a collection, unless one is on. `level` is the address of the amount free
;; and its waterline, which will set the urgency.
(routine want-collection (locals level)
  (return-if (bits? psw psw.phase))
  (write variable.trigger level)
  (& (set hap hap.collect) (return)))

(routine start-collection (locals starving)
  (set hap-clear hap.collect)
  (goto-if (bits? psw psw.phase) schedule)
  (probe collection-start)
  (read variable.futile)
  (set-phase phase.mark)
  (set starving (- first variable.futile))
  (write variable.starving starving)
  (write variable.table-front 0)
  (set start-collector:process (collector-process collector.main-marker))
  (call start-collector)
  (call begin-turn)
  (goto schedule))

;; Run by the main marker. Every segment in use is now ahead of the sweeper, the allocator's too.
;; The marker counts as a sweeper, so that the collection cannot end before it has.
(routine begin-sweep (locals process end)
  (probe mark-end)
  (set-phase phase.sweep)
  (set newborn black)
  (read variable.swept-segments)
  (set free (flagged free))
  (write variable.unswept-segments first)
  (write variable.swept-segments 0)
  (read variable.unused-segment)
  (& (set end first) (read variable.cells-start))
  (write-cell variable.sweep-frontier first end)
  (write variable.sweepers (+ (- collector-count collector.cell-sweeper) 1))
  (call shrink-mark-stack)
  (set process (collector-process collector.cell-sweeper))
  (loop
    (pause-keeping process)
    (& (set start-collector:process process) (call start-collector))
    (set process (+ process process.words))
    (set end (collector-process collector-count))
    (until (= process end)))
  (fall-into end-sweeper))

;; The last sweeper to finish has the scheduler end the collection.
(routine end-sweeper
  (call-if hap? pause)
  (read variable.sweepers)
  (& (write variable.sweepers (- first 1)) (goto-if (> first 1) end-collector))
  (set hap hap.swept)
  (goto end-collector))

(routine finish-collection (locals colour)
  (set hap-clear hap.swept)
  (probe sweep-end)
  (set colour white)
  (set white black)
  (set black colour)
  (set free (as type.cons free))
  (set psw (and-not psw (or psw.phase psw.turn)))
  (& (set advance:eventcount variable.collections) (call advance))

  ;; Processes still stalled get one whole collection to themselves before they are refused.
  (read variable.futile)
  (goto-if (= first variable.futile) schedule)
  (read variable.starving)
  (if (= first 0)
    (& (set want-collection:level variable.free-cells) (call want-collection))
    (& (set advance:eventcount variable.futile) (call advance)))
  (goto schedule))

;; Gives the count that `variable.collections` will reach after one whole new collection.
(byte-code request-collection
  (read (+ variable.collections eventcount.count))
  (when (bits? psw psw.phase)
    (give (+ first 2)))
  (give (+ first 1)))

(byte-code await-collection
  (read (+ variable.collections eventcount.count))
  (goto-if (not (negative? (- first acc))) op-true)
  (& (set want-collection:level variable.free-cells) (call want-collection))
  (& (set wait-for-broadcast:queue variable.collections) (goto wait-for-broadcast)))
