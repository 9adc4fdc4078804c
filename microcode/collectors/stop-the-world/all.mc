;;; The stop-the-world collector: one process that marks and sweeps with no hap check.

(include "../processes/all.mc")

;; It waits until the cells are all but gone.
(routine reset-collector (locals level)
  (set level (+ least-reserve (* 2 segment-cells)))
  (& (write variable.cell-waterline level) (return)))

;; Urgent processes that are ready run first, as they would before any turn of a collector.
(routine start-collection
  (set hap-clear hap.collect)
  (goto-if (bits? psw psw.phase) schedule)
  (set psw (or psw psw.turn))
  (set start-collector:process (collector-process 0))
  (call start-collector)
  (goto schedule))

(routine end-turn
  (& (set psw (and-not psw psw.turn)) (return)))

(routine resume-collector (locals area end)
  (account gc)
  (set hap-clear hap.collect)
  (call enter-mark-phase)
  (call mark-roots)
  (call trace-grey)
  (call enter-sweep-phase)
  (call sweep-cells)
  (call drop-unmarked-symbols)
  (set area table.areas)
  (loop
    (& (set begin-area-sweep:area area) (call begin-area-sweep))
    (& (set sweep-area:area area) (call sweep-area))
    (set area (+ area area.words))
    (set end table.collectors)
    (until (= area end)))
  (set hap hap.swept)
  (goto end-collector))

(routine pause-or-spill
  (& (set shade:word pop) (goto shade)))

;; Only a place for the byte codes to name the object that they store in.
(routine stored (locals object)
  (dispatch))
