;;; When the collector runs: whenever no process is ready, and for a turn after every so many
;;; schedulings. Urgent processes run during its turn too.

(constant turn-ticks 31)

;; With `short-quanta`, and a sixteenth of the cells' waterline or less free, the collector's next turn
;; comes after this many ticks at the latest. `variable.turn-ticks` counts those too.
(constant short-quantum-ticks 8)

(constant hap.posted hap.collectors-own)
(constant hap.turn-over (shl hap.collectors-own 1))

(routine reset-collector (locals long-ago)
  (set long-ago (- 0 quantum-ticks))
  (write variable.finished-at long-ago)
  (read variable.free-cells)
  (& (write variable.cell-waterline (shr first 2)) (return)))

;; A collection begins with a turn, unless the mutators have had less than a quantum since the last.
(routine start-collection (locals rest)
  (set hap-clear hap.collect)
  (goto-if (bits? psw psw.phase) schedule)
  (call enter-mark-phase)
  (write variable.peak-urgency 0)
  (set start-collector:process (collector-process collector.main-marker))
  (call start-collector)
  (read variable.ticks)
  (& (set rest first) (read variable.finished-at))
  (set rest (- rest first))
  (if (u< rest quantum-ticks)
    (call end-turn)
    (call begin-turn))
  (goto schedule))

;; A quantum is long enough to use up much of what is free, so the urgency is looked at again.
(routine count-quantum (locals left)
  (return-if (bits? psw psw.turn))
  (& (set left countdown) (call set-countdown))
  (return-if (<= countdown left))
  (& (set countdown left) (return)))

;; Called, while a collection is on, when a process of `priority` waits, ends or uses up its quantum.
(routine count-scheduling
  (return-if (>= priority urgent-priority))
  (return-if (bits? psw psw.turn))
  (& (set countdown (- countdown 1)) (return-if (> countdown 1)))
  (fall-into begin-turn))

;; The post marker is asked for here rather than by the barrier, which stays short.
(routine begin-turn
  (read variable.post-top)
  (set hap-clear hap.turn-over)
  (set psw (or psw psw.turn))
  (set countdown turn-ticks)
  (write variable.turn-ticks countdown)
  (return-if (= first 0))
  (& (set hap hap.posted) (return)))

;; The scheduler serves every hap before it runs a marker, so the post is still not empty.
(routine start-post-marker
  (set hap-clear hap.posted)
  (set start-collector:process (collector-process collector.post-marker))
  (call start-collector)
  (goto schedule))

;; Called at each tick of a collection.
(routine tick-turn
  (read variable.turn-ticks)
  (& (write variable.turn-ticks (- first 1)) (return-if (/= first 1)))
  (& (set hap hap.turn-over) (return)))

;; The turn of the collector, or a short one of the mutators, is over.
(routine turn-over
  (set hap-clear hap.turn-over)
  (unless (bits? psw psw.turn)
    (call-if (bits? psw psw.phase) begin-turn)
    (goto schedule))
  (call rotate-collectors)
  (call end-turn)
  (goto schedule))

;; The next turn comes after 8, 4, 2 or 1 schedulings, by the urgency: that of the cells or of the
;; area that started the collection, whichever is greater.
(routine end-turn (locals ticks)
  (& (set ticks 0) (read variable.free-cells))
  (set psw (and-not psw psw.turn))
  (assemble-when short-quanta
    (set countdown (shr second 4))
    (when (<= first countdown)
      (set ticks short-quantum-ticks)))
  (write variable.turn-ticks ticks)
  (fall-into set-countdown))

(routine set-countdown (locals level)
  (read variable.least-urgency)
  (set raise-urgency:urgency first)
  (read variable.trigger)
  (& (set level first) (read variable.free-cells) (call raise-urgency))
  (read variable.peak-urgency)
  (when (> raise-urgency:urgency first)
    (write variable.peak-urgency raise-urgency:urgency))
  (& (read level) (call raise-urgency))
  (write variable.urgency raise-urgency:urgency)
  (& (set countdown (shr 8 raise-urgency:urgency)) (return)))

;; Takes what is free and its waterline in `first` and `second`. The urgency is at least 1, 2 or 3
;; once a half, a quarter or an eighth of the waterline is left.
(routine raise-urgency (locals urgency threshold)
  (loop
    (limit 5)                           ; in the two calls from `end-turn` together
    (return-if (>= urgency 3))
    (set threshold (shr second urgency))
    (set threshold (shr threshold 1))
    (return-if (> first threshold))
    (set urgency (+ urgency 1))))

;; A collection has just finished.
(routine look-back
  (read variable.ticks)
  (write variable.finished-at first)
  (fall-into adapt-waterline))

;; Unless a program has set it, the cells' waterline rises after a collection that was pressed, up to
;; the size of the area, and sinks back towards a quarter of that after one that was not.
(routine adapt-waterline (locals urgency level cells step)
  (read variable.peak-urgency)
  (set urgency first)
  (return-if (/= second 0))
  (read variable.cells-start)
  (set cells (- second first))
  (read variable.cell-waterline)
  (set cells (shr cells 1))
  (set level first)
  (when (>= urgency 2)
    (return-if (>= level cells))
    (set step (shr level 1))
    (& (write variable.cell-waterline (+ level step)) (return)))
  (return-if (> urgency 0))
  (set step (shr level 3))
  (set level (- level step))
  (set cells (shr cells 2))
  (return-if (< level cells))
  (& (write variable.cell-waterline level) (return)))
