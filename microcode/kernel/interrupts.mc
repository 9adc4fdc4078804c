;;; Interrupts of one process by another, or by an eventbox. The process calls `%interrupt` on top of
;;; whatever it was doing, and TAO then finds out why.

;; Wakes the process if it is waiting; from a ranked queue that is an errand. The process must have an
;; annex. Gives a priority in `make-ready:level`, as `make-ready` does.
(routine interrupt-process (locals process status)
  (when (= process current)
    (call-if (/= sbr no-boundary) caused-by-itself))
  (read (+ process process.status))
  (set make-ready:level 0)
  (when (bits? first status.masked)
    (set status (or first status.deferred))
    (& (write (+ process process.status) status) (return)))
  (set status (or first status.interrupted))
  (set hap hap.preempt)
  (write (+ process process.status) status)
  (return-if (not (bits? status status-waiting)))
  (read (+ process process.parcel))
  (goto-if (type? first type.fixnum) ranked)
  (goto-if (not (immediate? first)) ranked)
  (end-respite process)
  (& (set dequeue:process process) (call dequeue))
  (set make-ready:process process)
  (& (set make-ready:status status) (goto make-ready:plain))

  ranked
  (read (+ process process.annex))
  (set post-errand:level (and status status.priority))
  (& (set post-errand:errand (untraced (+ first annex.errand))) (goto post-errand))

  ;; That is no surprise to it, so only a handler's respite stands in the way.
  caused-by-itself
  (read (+ process process.parcel))
  (return-if (type? first respite.handler))
  (end-respite process)
  (return))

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
  (& (read (+ current process.status)) (goto-if (type? acc type.nil) unmask))
  (set status (or first status.masked))
  (when (bits? first status.interrupted)
    (set status (and-not status status.interrupted))
    (set status (or status status.deferred)))
  changed
  (write (+ current process.status) status)
  (goto-if (bits? first status.masked) op-true)
  (give empty)

  unmask
  (set status (and-not first (or status.masked status.deferred)))
  (goto-if (not (bits? first status.deferred)) changed)
  (set hap hap.preempt)
  (& (set status (or status status.interrupted)) (goto changed)))
