;;; External events: from the micro-interrupt to the first microinstruction of the woken process.

(entry interrupt micro-interrupt)

;; It may strike anywhere, so it only turns the interrupt into a hap.
(routine micro-interrupt
  (probe interrupt-taken)
  (out port.interrupt-pending interrupt.event)
  (& (set hap hap.event) (resume)))

;; Wakes the most urgent waiter. The watcher has the highest priority, but loses a tie. An event
;; with no waiter stays in the front-end processor until a process asks for it.
(routine serve-event (locals level queue process status low high bit)
  (probe event-served)
  (read variable.event-waiters-low)
  (set hap-clear hap.event)
  (set low first)
  (& (set high second) (goto-if (negative? second) listed))
  (& (set queue variable.watcher) (read variable.watcher))
  (goto-if (/= first queue) found)

  listed
  (if (& (set level (fbit-high high)) (negative? (fbit-high high)))
    (& (set level (fbit-high low)) (goto-if (negative? (fbit-high low)) nobody))
    (set level (+ level 32)))
  (& (set queue (+2* table.event-waiters level)) (read (+2* table.event-waiters level)))
  (goto-if (/= first second) found)
  (change-bit and-not low high level bit)
  (write-cell variable.event-waiters-low low high)
  (goto-if (/= first queue) found)
  ;; Its last waiter has left for some other reason.
  (assume-away "No other process takes the event, or ends the wait, first.")
  (set hap hap.event)
  nobody
  (assume-away "A process of priority 63 is waiting for the event.")
  (goto schedule)

  found
  (set process (- first process.link))
  (& (set dequeue:process process) (call dequeue))
  (read (+ process process.status))
  (set status first)
  (set level (and first status.priority))
  (set bit (and status (or status.whole status.interrupted status.detained)))
  (goto-if (/= bit status.whole) later)
  (goto-if (< level urgent-priority) later)
  (goto-if (not (zero? (shr ready-high level))) later)

  ;; It outranks everything, so it runs at once, ahead of any other hap.
  (set priority level)
  (take-stack process)
  (set status (xor status (shl (xor state.waiting state.ready) status.state.shift)))
  (write (+ process process.status) status)
  (set pc (+ pop 1))
  (set fn pop)
  (set acc pop)
  (set nargs pop)
  (set link pop)
  (& (set dynamics pop) (goto op-wait-interrupt))

  later
  (assume-away "Its stack is resident, it has no interrupt pending, the collector has not detained it,"
    "and no other process of priority 63 is running, ready or waiting for the event.")
  (set make-ready:process process)
  (& (set make-ready:status status) (call make-ready))
  (goto schedule))

;; Gives the stamp of the oldest event not yet taken. With acc not (), it waits as the watcher.
(byte-code wait-interrupt
  (probe process-woken)
  (account net)
  (unless (zero? (in port.event-take))
    (when (type? acc type.nil)
      (give-fresh-respite respite.taken acc))
    (& (set acc (in port.event-stamp)) (goto give-grace)))
  (& (set wait:queue variable.watcher) (goto-if hap? retry))
  (goto-if (not (type? acc type.nil)) wait)
  ;; Once it is woken for an event it takes that, and no interrupt comes between.
  (give-fresh-respite respite.event wait:queue)
  (& (set queue-for-event:level priority) (call queue-for-event))
  (& (set wait:queue queue-for-event:queue) (goto wait)))

;; A process that has just taken an event runs this long before the clock or the kernel's own haps
;; stop it, so that it can read the time or answer a device at once.
(constant grace-cycles 100)
(constant never-put-off (or hap.event hap.channel hap.stack))

(routine give-grace (locals others)
  (when (>= errand-level priority)
    (& (set hap hap.preempt) (read variable.settling))
    (& (goto-if (/= first current) put-off) (dispatch)))
  (set others (in port.timer))
  (unless hap?
    (& (goto-if (< others grace-cycles) put-off) (dispatch)))
  put-off
  (& (goto-if (not (bits? psw psw.holding)) free-to) (dispatch))
  free-to
  (out port.timer grace-cycles)
  (read variable.deferred-haps)
  (set others (and-not hap (or never-put-off hap.timer)))
  (set hap-clear (xor -1 never-put-off))
  (& (write variable.deferred-haps (or first others)) (dispatch)))

;; For an eventbox that was woken for an event, and will not take it.
(byte-code pass-event-on
  (& (set hap hap.event) (dispatch)))

;; Gives the queue of event waiters of a priority, and sets its bit.
(routine queue-for-event (locals level queue low high bit)
  (read variable.event-waiters-low)
  (set queue (+2* table.event-waiters level))
  (set low first)
  (set high second)
  (change-bit or low high level bit)
  (& (write-cell variable.event-waiters-low low high) (return)))

;; Waits until the host has called more than acc times.
(byte-code await-channel
  (read (+ variable.channel eventcount.count))
  (goto-if (/= first acc) op-true)
  (& (set wait-for-broadcast:queue variable.channel) (goto wait-for-broadcast)))
