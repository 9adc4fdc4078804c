;;; Taking the processor from a process, and giving it to one.

(entry hap preempt)

;; Adds the cycles since it was resumed to the running process's time.
(macro charge-time (used &rest opening)
  (& opening (read (+ current process.cpu-low)))
  (set used (- cycles resumed-at))
  (& (write (+ current process.cpu-low) (+ first used))
     (call-if (carry? (+ first used)) carry-time)))

(byte-code charge-time (locals used)
  (charge-time used)
  (& (set resumed-at (+ resumed-at used)) (dispatch)))

;; Saves the context of the running process on its own stack.
(macro save-context (used)
  (charge-time used (push dynamics))
  (push link)
  (push nargs)
  (push acc)
  (push fn)
  (push pc)
  (write (+ current process.saved-sp) sp))

(routine suspend (locals used)
  (account kernel)
  (save-context used)
  (set sbr no-boundary)
  (on-suspend)
  (return))

(constant no-boundary (shl 1 31))

(routine carry-time
  (read (+ current process.history))
  (& (write (+ current process.history) (+ first 1)) (return)))

;; A hap has stopped a process. It stays first in its queue, and stays `current` until another runs.
;; An event does not wait for the stack to grow: the process stops again as soon as it is resumed.
(routine preempt
  (probe switching)
  (account kernel)
  (call-if (< sp sbr) overflowed)
  (call suspend)
  suspended
  (call keep-place)
  (goto schedule)
  overflowed
  (& (goto-if (not (bits? hap hap.event)) grow-stack) (return)))

;; Puts the process that was running first in the ready queue of `priority`.
(routine keep-place (locals bit)
  (change-bit or ready-low ready-high priority bit)
  (set enqueue-first:queue (+2* table.ready priority))
  (& (set enqueue-first:process current) (goto enqueue-first)))

(byte-code yield
  (call suspend)
  (end-respite current)
  (read (+ current process.status))
  (set make-ready:process current)
  (& (set make-ready:status first) (call make-ready:plain))
  (goto processor-given-up))

;; Makes a process the running one, as far as its stack. Takes its saved sp in `second`.
(macro take-stack (process)
  (probe switching)
  (& (set sp second) (read (+ process process.placement)))
  (set current process)
  (set spbas first)
  (set sbr (and second residence.extent))
  (set sbr (- stack-margin sbr))
  (set resumed-at cycles)
  (on-resume))

(assert (= residence.extent.shift block-shift) "the extent field must be a number of words")

;; The closing clauses go in the last microinstruction.
(macro pop-context (&rest closing)
  (set pc pop)
  (set fn pop)
  (set acc pop)
  (set nargs pop)
  (set link pop)
  (& (set dynamics pop) closing))

(constant unusual-status
  (or status.generation status.whole status.fresh status.delivered status.interrupted
      status.collector status.detained))

;; Runs the first process of a queue, once its stack is in place.
(routine run-first (locals queue process status next bit)
  (read queue)
  (set process (- first process.link))
  (read (+ process process.status))
  (set status (and first unusual-status))
  (goto-if (/= status usual-status) unusual)
  (take-stack process)
  (& (read (+ process process.link)) (call leave-queue))
  (pop-context)
  (account net)
  (dispatch)

  unusual
  (assemble-when collector-is-paced
    (when (bits? status status.detained)
      (goto-if (not (bits? status status.collector)) run-collector-instead)))
  (unless (bits? status status.whole)
    (set allot:process process)
    (goto-if (bits? status status.fresh) allot)
    (& (set make-whole:process process) (goto make-whole)))
  (& (set status (xor status usual-status)) (goto-if hap? schedule))
  (set status (and status status.generation))
  (when (/= status 0)
    stale
    (& (set note-use:process process) (call note-use))
    (& (read (+ process process.status)) (goto-if hap? schedule)))
  (set resume-unusually:status first)
  ;; Takes the process's saved sp in `second`.
  in-place
  (take-stack process)
  (assemble-when collector-processes
    (goto-if (bits? resume-unusually:status status.collector) resume-collector))
  (& (read (+ process process.link)) (call leave-queue))
  (goto resume-unusually)

  ;; Takes the process's link in `first`.
  leave-queue
  (& (set next first) (write (+ queue queue.next) first))
  (when (= next queue)
    (change-bit and-not ready-low ready-high priority bit))
  (& (write (+ next queue.previous) queue) (return)))

(macro clear-parcel ()
  (before-store (+ current process.parcel))
  (write (+ current process.parcel) empty))

;; Starts a process, or resumes one that has been handed a result or interrupted.
(routine resume-unusually (locals status plain parcel)
  (read (+ current process.parcel))
  (set plain (and-not status (or status.fresh status.delivered status.interrupted)))
  (set parcel first)
  (write (+ current process.status) plain)
  (if (bits? status status.fresh)
    (block
      (clear-parcel)
      (& (set begin-process:chore parcel) (call begin-process)))
    (block
      (pop-context)
      (when (bits? status status.delivered)
        (set pc (+ pc 1))
        (set acc parcel)
        (when (type? parcel result-on-stack)
          (set acc pop))
        (before-store (+ current process.parcel))
        (give-fresh-respite respite.taken parcel))))
  (when (bits? status status.interrupted)
    (call find-respite)
    (goto-if (> find-respite:left 0) put-off)
    ;; A stack that is in its margin must grow first.
    (goto-if (< sp sbr) keep-pending)
    (set interpose:argument acc)
    (& (set interpose:hook hook.interrupt) (call interpose)))
  resumed
  (account net)
  (dispatch)

  put-off
  (& (set hasten-timer:delay find-respite:left) (call hasten-timer))
  keep-pending
  (set plain (or plain status.interrupted))
  (& (write (+ current process.status) plain) (goto resumed)))
