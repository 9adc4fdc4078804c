;;; Waiting and waking. A process waits with pc at the byte code that could not finish, and with
;;; what it waits on in acc. Woken, it runs that byte code again, unless it was handed the result.

;; Stops the running process, all but putting it in a queue. An interrupt that was put off comes first.
(routine stop-to-wait (locals status)
  (call trim-before-retry)
  (& (set pc (- pc 1)) (call suspend))
  (read (+ current process.status))
  (set status (xor first (shl (xor state.ready state.waiting) status.state.shift)))
  (write (+ current process.status) status)
  (return-if (not (bits? first status.interrupted)))
  (write (+ current process.status) first)
  (& (end-respite current) (goto preempt:suspended)))

(routine wait (locals queue)
  (call stop-to-wait)
  (set enqueue-last:queue queue)
  (& (set enqueue-last:process current) (call enqueue-last))
  (goto processor-given-up))

(routine wait-for-broadcast (locals queue)
  (call stop-to-wait)
  (write (+ current process.parcel) (as respite.event 0))
  (set join-broadcast:queue queue)
  (& (set join-broadcast:process current) (call join-broadcast))
  (goto processor-given-up))

;; Urgent waiters go first in a queue that is woken whole, so that they do not wait for the rest.
(routine join-broadcast (locals queue process)
  (when (< priority urgent-priority)
    (set enqueue-last:queue queue)
    (& (set enqueue-last:process process) (goto enqueue-last)))
  (set enqueue-first:queue queue)
  (& (set enqueue-first:process process) (goto enqueue-first)))

;; Goes to a label if the operand says not to wait, or to wait only until the process's own timer
;; fires, which it has.
(macro unless-patient (label)
  (unless (= operand patience.hang)
    (goto-if (= operand patience.no-hang) label)
    (read (+ current process.annex))
    (read (+ first annex.timer))
    (read (+ first eventbox.status))
    (goto-if (not (bits? first status-waiting)) label)))

(constant status-waiting (shl state.waiting status.state.shift))

;; The end of a byte code that would wait, but is not to.
(routine would-hang
  (give (as type.absent 0)))

;; A waiter that is handed a word of this type takes its result from its own stack.
(constant result-on-stack type.no-values)

;; Wakes a waiter with the result of its byte code. The store counts as a write by the waiter.
(routine deliver (locals process word)
  (barrier word)
  (write (+ process process.parcel) word)
  (& (set dequeue:process process) (call dequeue))
  (read (+ process process.status))
  (set make-ready:process process)
  (& (set make-ready:status (or first status.delivered)) (goto wake)))

;; Ends a process's wait without a result, so that it runs its byte code again. Takes its new status.
(routine rouse (locals process status)
  (set leave-wait:status status)
  (& (set leave-wait:process process) (call leave-wait))
  (set make-ready:process process)
  (& (set make-ready:status status) (goto make-ready:plain)))

;; Takes a process or an eventbox out of any kind of queue.
(routine leave-wait (locals process status)
  (& (set find-ranked:process process) (call find-ranked))
  (write (+ process process.parcel) empty)
  (when (= find-ranked:queue 0)
    (& (set dequeue:process process) (goto dequeue)))
  (set leave-rank:queue find-ranked:queue)
  (set leave-rank:status status)
  (& (set leave-rank:process process) (call leave-rank))
  (set waiter-left:level leave-rank:level)
  (& (set waiter-left:lock leave-rank:queue) (goto waiter-left)))

;; Adds one to an eventcount and wakes all that wait on it.
(routine advance (locals eventcount)
  (read (+ eventcount eventcount.count))
  (write (+ eventcount eventcount.count) (+ first 1))
  (set broadcast:queue eventcount)
  (fall-into broadcast))

;; Moves a whole queue to the front of `waking`, in constant time. The scheduler does the rest.
(routine broadcast (locals queue head tail next)
  (read queue)
  (& (set head first) (return-if (= first queue)))
  (set tail second)
  (read variable.waking)
  (set next first)
  (write-cell queue queue queue)
  (write variable.waking head)
  (set queue variable.waking)
  (write (+ head queue.previous) queue)
  (write (+ tail queue.next) next)
  (write (+ next queue.previous) tail)
  (set next (- priority-count 1))
  (write variable.waking-level next)
  (expect-work next)
  (& (set hap hap.preempt) (return)))

;; Makes one process of `waking` ready. Past the urgent ones, that gives way to urgent processes.
(routine wake-next (locals process status level)
  (read variable.waking)
  (when (= first variable.waking)
    (& (write variable.waking-level -1) (goto schedule)))
  (set process (- first process.link))
  (read (+ process process.status))
  (set status first)
  (set level (and first status.priority))
  (when (< level urgent-priority)
    (when (>= errand-level urgent-priority)
      (set level (- urgent-priority 1))
      (& (write variable.waking-level level) (goto schedule))))
  (set rouse:process process)
  (& (set rouse:status status) (call rouse))
  (goto schedule))
