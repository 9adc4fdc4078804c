;;; Waiting and waking. A process waits with pc at the byte code that could not finish, and with
;;; what it waits on in acc. Woken, it runs that byte code again, unless it was handed the result.

;; Stops the running process, all but putting it in a queue.
(routine stop-to-wait (locals status)
  (call trim-before-retry)
  (& (set pc (- pc 1)) (call suspend))
  (read (+ current process.status))
  (set status (xor first (shl (xor state.ready state.waiting) status.state.shift)))
  (& (write (+ current process.status) status) (return)))

(routine wait (locals queue)
  (call stop-to-wait)
  (set enqueue-last:queue queue)
  (& (set enqueue-last:process current) (call enqueue-last))
  (goto processor-given-up))

(routine wait-for-broadcast (locals queue)
  (call stop-to-wait)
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

;; The end of a byte code that would wait, but whose operand says not to.
(routine would-hang
  (give (as type.absent 0)))

;; Wakes a waiter with the result of its byte code. The store counts as a write by the waiter.
(routine deliver (locals process word)
  (barrier word)
  shaded
  (write (+ process process.parcel) word)
  (& (set dequeue:process process) (call dequeue))
  (read (+ process process.status))
  (set make-ready:process process)
  (& (set make-ready:status (or first status.delivered)) (goto wake)))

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
  (set psw (or psw psw.waking))
  (& (set hap hap.preempt) (return)))

;; Makes one process of `waking` ready, unless an urgent process should run first.
(routine wake-next (locals process status level)
  (read variable.waking)
  (when (= first variable.waking)
    (& (set psw (and-not psw psw.waking)) (goto schedule)))
  (set process (- first process.link))
  (read (+ process process.status))
  (set status first)
  (set level (and first status.priority))
  (when (< level urgent-priority)
    (goto-if (urgent-ready?) schedule:mutator))
  (& (set dequeue:process process) (call dequeue))
  (set make-ready:process process)
  (& (set make-ready:status status) (call make-ready-if-due))
  (goto schedule))
