;;; The steps that allocation pays for, and the changes of phase, which the scheduler makes.

(constant default-step 20)

(routine reset-collector (locals cells)
  (write-cell variable.step-marks default-step default-step)
  (set cells default-step)
  (write-cell variable.step-words cells 1)
  (set cells (in port.cell-area))
  (write variable.cell-waterline (shr cells 3))
  (set cells spare-cells)
  (& (write variable.lead cells) (return)))

(routine start-collection
  (set hap-clear hap.collect)
  (goto-if (bits? psw psw.phase) schedule)
  (account gc)
  (call enter-mark-phase)
  (set newborn black)
  (set free (flagged free))
  (read variable.step-marks)
  (write variable.stack-steps 0)
  (set step-size first)
  (call shade-roots)
  (assemble-when (not resumption-barrier)
    (call begin-all-stacks))
  (goto schedule))

;; A step may spend a few units in finding where the last one stopped, so a smaller one is paid ahead.
(constant least-budget 4)

;; Does a step: one allocation's worth, or until a hap. Arrears are paid a little at a time, so that
;; no step is more than twice that.
(routine pay (locals start)
  (account gc)
  (set start cycles)
  (set budget (shr debt 7))
  (when (>= budget step-size)
    (set budget (- step-size 1)))
  (set budget (+ budget step-size))
  (set budget (+ budget 1))
  (when (< debt budget)
    (set budget debt))
  (when (< budget least-budget)
    (set budget least-budget))
  (set debt (- debt budget))
  (if (bits? psw psw.marking)
    (call mark-step)
    (call sweep-step))
  (spare-respite start)
  (account net)
  (& (set debt (+ debt budget)) (return)))

;; A process that waits for the collector does its steps.
(routine drive
  (set debt step-size)
  (before-allocation)
  (goto retry))

;; A phase has no more work. Nothing is owed until the scheduler has begun the next.
(routine rest-until (locals signal)
  (set step-size 0)
  (set debt 0)
  (set budget 0)
  (& (set hap signal) (return)))

;; A symbol may have been found by name, and shaded, since marking seemed to end.
(routine begin-sweep (locals lead)
  (set hap-clear hap.marked)
  (read variable.post-top)
  (unless (zero? (or first second))
    (read variable.step-marks)
    (& (set step-size first) (goto schedule)))
  (call enter-sweep-phase)
  (read variable.step-sweeps)
  (write variable.sweep-stage stage.cells)
  (set step-size first)

  ;; The next collection starts earlier by as many allocations as the stacks took this time.
  (read variable.stack-steps)
  (set lead (+ first spare-cells))
  (& (write variable.lead lead) (goto schedule)))

;; The areas follow, in the order of `category`.
(enum stage cells symbol-table first-area)

(routine sweep-step (locals stage)
  (read variable.sweep-stage)
  (& (set stage first) (goto-if (>= first stage.first-area) area))
  (goto-if (= stage stage.symbol-table) symbol-table)
  (call sweep-cells)
  (return-if (= sweep-cells:done 0))
  (goto next-stage)

  symbol-table
  (call drop-unmarked-symbols)
  (return-if (= drop-unmarked-symbols:done 0))
  (goto next-stage)

  area
  (set sweep-area:area (shl stage area-shift))
  (set sweep-area:area (+ sweep-area:area (area-of (- 0 stage.first-area))))
  (call sweep-area)
  (return-if (= sweep-area:done 0))

  next-stage
  (& (set stage (+ stage 1)) (write variable.sweep-stage (+ stage 1)))
  (return-if (< stage stage.first-area))
  (when (= stage (+ stage.first-area category-count))
    (& (set rest-until:signal hap.swept) (goto rest-until)))
  (set begin-area-sweep:area (shl stage area-shift))
  (set begin-area-sweep:area (+ begin-area-sweep:area (area-of (- 0 stage.first-area))))
  (goto begin-area-sweep))
