;;; Interrupts of one process by another, or by an eventbox. The process calls `%interrupt` on top of
;;; whatever it was doing, and TAO then finds out why.

;; Wakes the process if it is waiting. Gives a priority in `make-ready:level`, as `make-ready` does.
(routine interrupt-process (locals process status)
  (read (+ process process.status))
  (set make-ready:level 0)
  (when (bits? first status.masked)
    (set status (or first status.deferred))
    (& (write (+ process process.status) status) (return)))
  regardless
  (set status (or first status.interrupted))
  (set hap hap.preempt)
  (unless (bits? status (shl state.waiting status.state.shift))
    (& (write (+ process process.status) status) (return)))
  (& (set dequeue:process process) (call dequeue))
  (set make-ready:process process)
  (& (set make-ready:status status) (goto make-ready:plain)))

;; Takes a process that has an annex, and a chore. For a dormant process it is the same as `task`.
(byte-code interrupt (locals pid)
  (call check-chore)
  (set pid (and first identity.pid))
  (goto-if (= pid 0) op-task:dormant)
  (read (+ check-authority:process process.annex))
  (& (set queue-chore:place (+ first annex.interrupts)) (call queue-chore))
  (& (set interrupt-process:process check-authority:process) (call interrupt-process))
  (give pop))

;; Takes an annex, and gives its first interrupt or ().
(byte-code take-interrupt
  (& (set take-chore:place (+ acc annex.interrupts)) (read (+ acc annex.interrupts)))
  (goto-if (not (type? first type.cons)) op-nil)
  (call take-chore)
  (dispatch))

;; Masks the running process's interrupts, or with () unmasks them. Gives whether they were masked.
(byte-code mask-interrupts (locals status)
  (read (+ current process.status))
  (if (type? acc type.nil)
    (set status (and-not first (or status.masked status.deferred)))
    (set status (or first status.masked)))
  (write (+ current process.status) status)
  (goto-if (not (bits? first status.masked)) op-nil)
  (goto-if (not (type? acc type.nil)) op-true)
  (goto-if (not (bits? first status.deferred)) op-true)
  (& (set interrupt-process:process current) (call interrupt-process))
  (give true))
