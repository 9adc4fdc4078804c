;;; Which priority has a timer due: a tournament among the heaps. Node n is a cell of `table.earliest`
;;; with the earlier of the times in nodes 2n and 2n + 1, and node 64 + p stands for priority p.
;;;
;;; A leaf is never later than the root of its heap. It may be earlier, since a timer that is
;;; cancelled leaves it as it is; that is put right when its time comes.

(constant never (shl 1 30))     ; an era
(constant far-cycles (shl 1 30))

;; The level of the work of finding out.
(constant unknown-level priority-count)

(routine reset-timers (locals node end era)
  (set node table.earliest)
  (set end (+ table.earliest (* 4 priority-count)))
  (set era never)
  (loop
    (write node era)
    (set node (+ node cell.words))
    (until (= node end)))
  (set era far-cycles)
  (& (write variable.next-due era) (return)))

;; Takes a time in `first` and `second`, and the present as `read-clock` gave it. Gives the cycles
;; until then: 0 if it has come, and at most `far-cycles`.
(routine time-until (locals cycles-left eras)
  (set eras (- first read-clock:era))
  (when (& (set cycles-left (- second read-clock:now)) (carry? (- second read-clock:now)))
    (set eras (- eras 1)))
  (goto-if (> eras 0) far)
  (when (negative? eras)
    (& (set cycles-left 0) (return)))
  (set eras far-cycles)
  (return-if (u< cycles-left eras))
  far
  (& (set cycles-left far-cycles) (return)))

(routine set-earliest (locals level era stamp node address)
  (set node (+ level priority-count))
  (loop
    (limit 7)
    (set address (+2* table.earliest node))
    (write-cell address era stamp)
    (return-if (= node 1))
    (set node (shr node 1))
    (read (xor address cell.words))
    (goto-if (> first era) next)
    (when (= first era)
      (goto-if (u>= second stamp) next))
    (set era first)
    (set stamp second)
    next))

;; Takes a timer that has entered the heap of a priority.
(routine note-if-earliest (locals box level delay)
  (read (+ box eventbox.era))
  (set set-earliest:era first)
  (set set-earliest:stamp second)
  (read (+2* (+ table.earliest (* 2 priority-count)) level))
  (return-if (< first set-earliest:era))
  (when (= first set-earliest:era)
    (return-if (u<= second set-earliest:stamp)))
  (& (set set-earliest:level level) (call set-earliest))
  (call read-clock)
  (& (read (+ box eventbox.era)) (call time-until))
  (& (set delay time-until:cycles-left) (read variable.next-due))
  (set level (- first read-clock:now))
  (return-if (>= delay level))
  (write variable.next-due (+ read-clock:now delay))
  (& (set hasten-timer:delay (+ delay 1)) (goto hasten-timer)))

;; The time to look at the timers again has come.
(routine expect-timers (locals later)
  (set later (+ cycles far-cycles))
  (write variable.next-due later)
  (set errand-level unknown-level)
  (write variable.timers-level errand-level)
  (& (set psw (or psw psw.waking)) (return)))

;; Finds the highest priority that has a timer due, and sets the hardware timer for those above it.
;; The ones below can wait until its timers are served.
(routine find-due-timers (locals node soonest)
  (call read-clock)
  (set soonest far-cycles)
  (set node 1)
  (call try-node)
  (when (> time-until:cycles-left 0)
    (& (set node (- priority-count 1)) (goto found)))
  (loop
    (limit 6)
    (& (set node (+2* 1 node)) (call try-node))
    (when (> time-until:cycles-left 0)
      (set node (- node 1)))
    (while (< node priority-count)))
  found
  (set node (- node priority-count))
  (write variable.timers-level node)
  (write variable.next-due (+ read-clock:now soonest))
  (read variable.next-tick)
  (& (set set-timer:due first) (call set-timer))
  (goto schedule)

  try-node
  (& (read (+2* table.earliest node)) (call time-until))
  (return-if (= time-until:cycles-left 0))
  (return-if (>= time-until:cycles-left soonest))
  (& (set soonest time-until:cycles-left) (return)))
