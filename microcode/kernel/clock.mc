;;; The clock tick: sleepers, round robin, and the length of the collector's turn.

(routine start-clock
  (set set-timer:due (+ cycles tick-cycles))
  (write variable.next-tick set-timer:due)
  (fall-into set-timer))

;; Sets the timer for the tick that is due at a cycle, which may have passed, or for an earlier alarm.
(routine set-timer (locals due)
  (assemble-when collector-is-paced
    (when (bits? psw psw.alarm)
      (when (negative? (- alarm due))
        (set due alarm))))
  (set due (- due cycles))
  (assemble-when stress
    (& (set shorten-at-random:delay due) (call shorten-at-random))
    (set due shorten-at-random:delay))
  (when (<= due 0)
    (set due 1))
  (& (out port.timer due) (return)))

;; The collector's one alarm. At the cycle in the register `alarm` the scheduler runs `on-alarm`, which
;; must set it again or cancel it, and go to `schedule`. Neither is called while the processor is held.
(assemble-when collector-is-paced
  (registers alarm)

  (routine set-alarm
    (& (read variable.next-tick) (set psw (or psw psw.alarm)))
    (& (set set-timer:due first) (goto set-timer)))

  (routine cancel-alarm
    (& (read variable.next-tick) (set psw (and-not psw psw.alarm)))
    (& (set set-timer:due first) (goto set-timer))))

;; The timer may also have been set for less than a tick, to bring back haps that were put off.
(routine serve-tick (locals ticks due status)
  (set hap-clear hap.timer)
  (call raise-deferred-haps)
  (assemble-when collector-is-paced
    (when (bits? psw psw.alarm)
      (unless (negative? (- cycles alarm))
        (on-alarm))))
  (read variable.ticks)
  (when (negative? (- cycles second))
    (& (set set-timer:due second) (call set-timer))
    (assemble-if stress (goto disturb) (goto schedule)))
  (set ticks (+ first 1))
  (set due (+ second tick-cycles))
  (write-cell variable.ticks ticks due)
  (& (set set-timer:due due) (call set-timer))
  (set ticks (and ticks (- wheel-slots 1)))
  (set broadcast:queue (+2* table.wheel ticks))
  (call broadcast)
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

;; Gives the queue in which to wait for a tick, or 0 if that has come. The queue is woken each time
;; its slot of the wheel comes round.
(routine queue-for-tick (locals tick queue)
  (read variable.ticks)
  (set queue 0)
  (return-if (not (negative? (- first tick))))
  (read variable.last-deadline)
  (when (negative? (- first tick))
    (write variable.last-deadline tick))
  (set queue (and tick (- wheel-slots 1)))
  (set queue (+2* table.wheel queue))
  (return))

(byte-code sleep-until
  (& (set queue-for-tick:tick acc) (require acc type.fixnum not-a-fixnum))
  (call queue-for-tick)
  (goto-if (= queue-for-tick:queue 0) op-true)
  (& (set wait-for-broadcast:queue queue-for-tick:queue) (goto wait-for-broadcast)))
