;;; The six sweepers.

;; Run by the main marker. It counts as a sweeper, so that the collection cannot end before it has.
(routine begin-sweep (locals process end)
  (call enter-sweep-phase)
  (write variable.sweepers (+ (- collector-count collector.cell-sweeper) 1))
  (call shrink-mark-stack)
  (set process (collector-process collector.cell-sweeper))
  (loop
    (pause-keeping process)
    (& (set start-collector:process process) (call start-collector))
    (set process (+ process process.words))
    (set end (collector-process collector-count))
    (until (= process end)))
  (goto end-sweeper))

(routine cell-sweeper
  (finish sweep-cells sweep-cells:done)
  (goto end-sweeper))

(routine symbol-sweeper
  (finish drop-unmarked-symbols drop-unmarked-symbols:done)
  (fall-into area-sweeper))

(macro own-area (area)
  (set area (- current (collector-process collector.first-area-sweeper)))
  (set area (shl area (- area-shift 4)))
  (set area (+ area table.areas)))

(routine area-sweeper
  (own-area begin-area-sweep:area)
  (call begin-area-sweep)
  (loop
    (pause-at-hap)
    (own-area sweep-area:area)
    (call sweep-area)
    (until (/= sweep-area:done 0)))
  (fall-into end-sweeper))

;; The last sweeper to finish has the scheduler end the collection.
(routine end-sweeper
  (pause-at-hap)
  (read variable.sweepers)
  (& (write variable.sweepers (- first 1)) (goto-if (> first 1) end-collector))
  (set hap hap.swept)
  (goto end-collector))
