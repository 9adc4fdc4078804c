;;; When the collector runs: whenever no process is ready, and for a turn after every so many
;;; schedulings. Urgent processes run during its turn too.

(constant turn-ticks 31)

;; Called, while a collection is on, when a process of `priority` waits, ends or uses up its quantum.
(routine count-scheduling
  (return-if (>= priority urgent-priority))
  (return-if (bits? psw psw.turn))
  (& (set countdown (- countdown 1)) (return-if (> countdown 1)))
  (fall-into begin-turn))

;; The post marker is asked for here rather than by the barrier, which stays short.
(routine begin-turn
  (read variable.post-top)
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

(routine tick-turn
  (read variable.turn-ticks)
  (& (write variable.turn-ticks (- first 1)) (return-if (> first 1)))
  (& (set hap hap.turn-over) (return)))

(routine turn-over
  (set hap-clear hap.turn-over)
  (goto-if (not (bits? psw psw.turn)) schedule)
  (call rotate-collectors)
  (call end-turn)
  (goto schedule))

;; The next turn comes after 8, 4, 2 or 1 schedulings, by the urgency: that of the cells or of the
;; area that started the collection, whichever is greater.
(routine end-turn (locals level)
  (read variable.least-urgency)
  (set psw (and-not psw psw.turn))
  (set raise-urgency:urgency first)
  (read variable.trigger)
  (& (set level first) (read variable.free-cells) (call raise-urgency))
  (& (read level) (call raise-urgency))
  (write variable.urgency raise-urgency:urgency)
  (& (set countdown (shr 8 raise-urgency:urgency)) (return)))

;; Takes what is free and its waterline in `first` and `second`. The urgency is at least 1, 2 or 3
;; once a half, a quarter or an eighth of the waterline is left.
(routine raise-urgency (locals urgency threshold)
  (loop
    (limit 4)
    (return-if (>= urgency 3))
    (set threshold (shr second urgency))
    (set threshold (shr threshold 1))
    (return-if (> first threshold))
    (set urgency (+ urgency 1))))
