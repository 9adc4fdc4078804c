;;; Choosing what to do next: serve a hap, do the kernel's work, run the collector or a process, or idle.

;; A process has stopped of its own accord, which counts towards the collector's turn.
(routine processor-given-up
  (set current 0)
  (on-processor-given-up)
  (call-if (bits? psw psw.holding) end-hold)
  (fall-into schedule))

(assert (= urgent-priority 48) "an urgent process is a bit in the high half of ready-high")
(macro urgent-ready? () (u>= ready-high (shl 1 16)))

(routine schedule
  (probe scheduling)
  (account kernel)
  (& (set micro-depth 0) (goto-if hap? serve-hap))
  (goto-if (bits? psw (or psw.waking psw.turn psw.holding)) other-work)

  mutator
  (if (& (set priority (fbit-high ready-high)) (negative? (fbit-high ready-high)))
    (& (set priority (fbit-high ready-low)) (goto-if (negative? (fbit-high ready-low)) none-ready))
    (set priority (+ priority 32)))
  chosen
  (& (set run-first:queue (+2* table.ready priority)) (goto run-first))

  other-work
  (goto-if (bits? psw psw.holding) chosen)
  (goto-if (bits? psw psw.waking) choose-work)
  turn
  (assemble-when collector-processes
    (goto-if (urgent-ready?) mutator)
    (assemble-when collector-is-paced
      (goto-if (bits? psw psw.review) review))
    (read variable.collectors)
    (goto-if (/= first variable.collectors) collector)
    (call end-turn))
  (goto schedule)

  none-ready
  (read variable.collectors)
  (goto-if (= first variable.collectors) nothing-to-do)
  collector
  (set priority collector-priority)
  (& (set run-first:queue variable.collectors) (goto run-first)))

;; Serves one hap, an external event before all others.
(routine serve-hap
  (goto-if (bits? psw psw.holding) defer-haps)
  (goto-if (bits? hap hap.event) serve-event)
  (set hap-clear hap.preempt)
  (goto-if (= hap 0) schedule)
  (goto-if (bits? hap hap.timer) serve-tick)
  (goto-if (bits? hap hap.buffers) replenish-buffers)
  (goto-if (bits? hap hap.collect) start-collection)
  (serve-collectors-haps)
  (goto-if (bits? hap hap.swept) finish-collection)
  (goto-if (not (bits? hap hap.channel)) schedule)
  (set hap-clear hap.channel)
  (& (set advance:eventcount variable.channel) (call advance))
  (goto schedule))

;; The clock does not tick meanwhile, so an idle machine costs its host nothing.
(routine nothing-to-do (locals coming)
  (& (set current 0) (call raise-deferred-haps))
  (call shrink-pool)
  (goto-if (/= shrink-pool:outcome shrinking.finished) schedule)
  (& (read variable.timer-count) (goto-if hap? schedule))
  (goto-if (/= first 0) doze)
  (set coming (in port.events-coming))
  (read variable.channel)
  (when (= first variable.channel)
    (& (read variable.event-waiters-low) (goto-if (= coming 0) deadlock))
    (when (zero? (or first second))
      (read variable.watcher)
      (goto-if (= first variable.watcher) deadlock)
      (read variable.watcher-handles)
      (goto-if (= first 0) deadlock)))
  (goto-if (> coming 0) doze)
  (out port.timer 0)
  (goto rest)

  ;; Time will pass, so the clock must be read now and then.
  doze
  (read variable.next-due)
  (& (set set-timer:due first) (call set-timer))
  rest
  (idle)
  (call start-clock)
  (goto schedule)

  ;; Nothing can ever wake anything. The top level is told.
  deadlock
  (goto-if hap? schedule)
  (write variable.deadlocked 1)
  (set rouse:process table.top-level)
  (read (+ rouse:process process.status))
  (& (set rouse:status (or first status.interrupted)) (call rouse))
  (goto schedule))
