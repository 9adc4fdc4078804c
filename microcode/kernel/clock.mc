;;; The hardware timer, which is set for the nearest of the next tick, the next time-out and the
;;; collector's alarm; and the tick, for round robin and the collector's turns.

(routine start-clock
  (set set-timer:due (+ cycles tick-cycles))
  (write variable.next-tick set-timer:due)
  (fall-into set-timer))

;; Sets the timer for the tick that is due at a cycle, which may have passed, or for anything earlier.
(routine set-timer (locals due)
  (read variable.next-due)
  (assemble-when collector-is-paced
    (when (bits? psw psw.alarm)
      (when (negative? (- alarm due))
        (set due alarm))))
  (when (negative? (- first due))
    (set due first))
  (set due (- due cycles))
  (assemble-when stress
    (& (set shorten-at-random:delay due) (call shorten-at-random))
    (set due shorten-at-random:delay))
  (when (<= due 0)
    (set due 1))
  (& (out port.timer due) (return)))

;; Has the timer strike within so many cycles, more than 0. A hold on the processor ends by setting it.
(routine hasten-timer (locals delay left)
  (set left (in port.timer))
  (return-if (<= left delay))
  (return-if (bits? psw psw.holding))
  (& (out port.timer delay) (return)))

;; The collector's one alarm. At the cycle in the register `alarm` the scheduler runs `on-alarm`, which
;; must set it again or cancel it, and go to `schedule`. Neither is called while the processor is held.
(assemble-when collector-is-paced
  (registers alarm)

  (routine set-alarm
    (read variable.next-tick)
    (set psw (or psw psw.alarm))
    (& (set set-timer:due first) (goto set-timer)))

  (routine cancel-alarm
    (read variable.next-tick)
    (set psw (and-not psw psw.alarm))
    (& (set set-timer:due first) (goto set-timer))))

;; The timer may also have been set for less than a tick, to bring back haps that were put off.
(routine serve-tick (locals ticks due status)
  (set hap-clear hap.timer)
  (call raise-deferred-haps)
  (assemble-when collector-is-paced
    (when (bits? psw psw.alarm)
      (unless (negative? (- cycles alarm))
        (on-alarm))))
  (read variable.next-due)
  (call-if (not (negative? (- cycles first))) expect-timers)
  (read variable.ticks)
  (when (negative? (- cycles second))
    (& (set set-timer:due second) (call set-timer))
    (assemble-if stress (goto disturb) (goto schedule)))
  (set ticks (+ first 1))
  (set due (+ second tick-cycles))
  (write-cell variable.ticks ticks due)
  (& (set set-timer:due due) (call set-timer))
  (on-tick)

  ;; The tick is charged to the process that it stopped, which is in its ready queue.
  (& (read (+ current process.status)) (goto-if (= current 0) schedule))
  (goto-if (bits? first status.collector) schedule)
  (set status (+ first (shl 1 status.ticks.shift)))
  (unless (bits? status (shl quantum-ticks status.ticks.shift))
    (& (write (+ current process.status) status) (goto schedule)))
  (on-quantum)
  rotate
  (& (set dequeue:process current) (call dequeue))
  (set make-ready:status (and-not status status.ticks))
  (& (set make-ready:process current) (call make-ready:plain))
  (& (set priority make-ready:level) (goto processor-given-up)))

;; Gives the cycle as two words. It must be called at least once in 2^32 cycles.
(routine read-clock (locals era now)
  (& (set now cycles) (read variable.era))
  (set era first)
  (when (u< now second)
    (set era (+ era 1)))
  (& (write-cell variable.era era now) (return)))

;; Gives the high word of the latest cycle that had a stamp.
(routine era-of (locals stamp era)
  (call read-clock)
  (set era read-clock:era)
  (return-if (u<= stamp read-clock:now))
  (& (set era (- era 1)) (return)))

(byte-code era
  (& (set era-of:stamp acc) (call era-of))
  (give era-of:era))
