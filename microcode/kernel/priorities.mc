;;; A process is scheduled by its dynamic priority, or by a higher one that it has inherited from a
;;; waiter on a semaphore that it holds.

;; Refuses a priority that the running process may not give. Only the highest protection may give
;; one above its own inherent priority. Leaves its identity in `first`.
(routine check-priority (locals level own)
  (read (+ current process.identity))
  (goto-if (not (index? level priority-count type.fixnum)) no)
  (set own (shr first identity.protection.shift))
  (return-if (= own top-level-protection))
  (set own (shr first identity.inherent.shift))
  (set own (and own identity.inherent.max))
  (return-if (<= level own))
  no
  (& (set refuse:reason refusal.priority) (goto refuse)))

;; Takes a process and a priority. With `change.inherent` it lasts beyond the current chore.
(byte-code set-priority (locals identity level)
  (& (set check-priority:level acc) (call check-priority))
  (& (set check-authority:process pop) (call check-authority))
  (set set-dynamic:process check-authority:process)
  (when (= operand change.inherent)
    (set identity (and-not first identity.inherent))
    (set level (shl acc identity.inherent.shift))
    (write (+ set-dynamic:process process.identity) (or identity level)))
  (& (set set-dynamic:level acc) (call set-dynamic))
  (dispatch))

(routine set-dynamic (locals process level identity)
  (read (+ process process.identity))
  (set level (shl level identity.dynamic.shift))
  (set identity (and-not first identity.dynamic))
  (write (+ process process.identity) (or identity level))
  (& (set settle-priority:process process) (goto settle-priority)))

;; Takes a process, or ().
(byte-code settle-priority
  (& (goto-if (type? acc type.process) settle) (dispatch))
  settle
  (& (set settle-priority:process (untraced acc)) (call settle-priority))
  (dispatch))

;; While a process holds more semaphores than this, its priority does not fall.
(constant most-semaphores-weighed 8)

;; Gives a process the priority that it is now due.
(routine settle-priority (locals process level left)
  (read (+ process process.identity))
  (set level (shr first identity.dynamic.shift))
  (set level (and level identity.dynamic.max))
  (read (+ process process.held))
  (set left most-semaphores-weighed)
  (loop
    (limit (+ most-semaphores-weighed 1))
    (while (type? first type.semaphore))
    (when (= left 0)
      (set raise-priority:process process)
      (& (set raise-priority:level level) (goto raise-priority)))
    (read (+ first semaphore.next-held))
    (set left (- left 1))
    (when (> second level)
      (set level second)))
  (read (+ process process.status))
  (set change-priority:process process)
  (& (set change-priority:level level) (goto change-priority)))

;; Takes the status of the process in `first`. One that is waiting is woken to wait again, so that
;; it takes its new place in the queue, and passes the priority on if that is a semaphore's.
(routine change-priority (locals process level status old)
  (set old (and first status.priority))
  (return-if (= old level))
  (& (set unpin:process process) (call unpin:status-in-first))
  (set status (xor unpin:status old))
  (set status (or status level))
  (set hap hap.preempt)
  (when (= process current)
    (set priority level)
    (& (write (+ process process.status) status) (return)))
  (unless (bits? status status.state)
    (& (write (+ process process.status) status) (return)))
  (if (bits? status (shl state.waiting status.state.shift))
    (& (set dequeue:process process) (call dequeue))
    (block
      (set leave-ready:process process)
      (& (set leave-ready:level old) (call leave-ready))))
  (set make-ready:process process)
  (& (set make-ready:status status) (goto make-ready:plain)))

(routine raise-priority (locals process level old)
  (read (+ process process.status))
  (set old (and first status.priority))
  (return-if (<= level old))
  (set change-priority:process process)
  (& (set change-priority:level level) (goto change-priority)))
