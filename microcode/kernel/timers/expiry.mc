;;; Time-outs. Each is an eventbox in the heap of its client's priority. The hardware timer is set for
;;; the nearest, so one costs nothing until it is due, and it then fires as work of that priority.

;; Fires the timers of `errand-level` that are due. One that has fired stays at the root for a step.
(routine serve-timers (locals level heap box)
  (& (set level errand-level) (goto-if (= errand-level unknown-level) find-due-timers))
  (loop
    (heap-of heap level)
    (read (+ heap heap.root))
    (set set-earliest:era never)
    (set set-earliest:stamp 0)
    (& (set box first) (goto-if (= first 0) all-served))
    (read (+ box eventbox.status))
    (if (bits? first status-waiting)
      (block
        (& (set make-ready:status first) (call read-clock))
        (& (read (+ box eventbox.era)) (call time-until))
        (goto-if (> time-until:cycles-left 0) not-yet)
        (& (set make-ready:process box) (call-if (not hap?) expire)))
      (block
        (set mend-heap:lazily 1)
        (& (set unfile-timer:box box) (call unfile-timer))))
    (until hap?))
  (goto schedule)

  not-yet
  (set set-earliest:era first)
  (set set-earliest:stamp second)
  all-served
  (& (set set-earliest:level level) (call set-earliest))
  (set errand-level unknown-level)
  (& (write variable.timers-level errand-level) (goto-if hap? schedule))
  (goto find-due-timers))

;; Takes a timer as `make-ready` does.
(routine expire (locals box)
  (& (set box make-ready:process) (read (+ make-ready:process eventbox.source)))
  (when (= first timer.interrupts)
    (& (set make-ready:status (or make-ready:status status.delivered)) (goto fire)))
  (read (+ box eventbox.client))
  (set make-ready:status (xor make-ready:status status.state))
  (write (+ box eventbox.status) make-ready:status)
  (set rouse:process first)
  (read (+ rouse:process process.status))
  (& (set rouse:status first) (return-if (not (bits? first status-waiting))))
  (goto rouse))

(constant cycles-in-3-ms 100000)

;; Takes a dormant eventbox, a stamp that has passed, and cycles and milliseconds to add to it.
(byte-code set-deadline (locals box era stamp more)
  (set box (stack 2))
  (read (+ box eventbox.status))
  (goto-if (bits? first status.state) eventbox-in-use)
  (set more pop)
  (& (set era-of:stamp pop) (call era-of))
  (set stamp (/ acc 3))
  (set acc (* q (+ (/ cycles-in-3-ms 3) 1)))
  (set more (+ more acc))
  (set stamp (u* stamp cycles-in-3-ms))
  (set era (+ era-of:era q))
  (when (& (set stamp (+ stamp more)) (carry? (+ stamp more)))
    (set era (+ era 1)))
  (when (& (set stamp (+ stamp era-of:stamp)) (carry? (+ stamp era-of:stamp)))
    (set era (+ era 1)))
  (write-cell (+ box eventbox.era) era stamp)
  (give pop))

;; Waits until the process's own timer, which is in acc, has fired. It is in a queue of its own.
(byte-code sleep-until (locals node)
  (read (+ acc eventbox.status))
  (goto-if (not (bits? first status-waiting)) op-nil)
  (call stop-to-wait)
  (set node (+ current process.link))
  (& (write-cell node node node) (goto processor-given-up)))
