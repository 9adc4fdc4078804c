;;; A process is scheduled by its dynamic priority, or by a higher one that a lock which it holds lends
;;; it. Working that out is settling (errands.mc), one process at a time. A process's lenders change
;;; only while none is in hand. The one in hand does not run, unless it holds the processor.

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
  (call finish-settling)
  (& (set check-priority:level acc) (call check-priority))
  (& (set check-authority:process pop) (call check-authority))
  (set set-dynamic:process check-authority:process)
  (when (= operand change.inherent)
    (set identity (and-not first identity.inherent))
    (set level (shl acc identity.inherent.shift))
    (write (+ set-dynamic:process process.identity) (or identity level)))
  (& (set set-dynamic:level acc) (call set-dynamic))
  (dispatch))

;; For a byte code, with no process in hand.
(routine set-dynamic (locals process level identity field)
  (read (+ process process.identity))
  (set field (shl level identity.dynamic.shift))
  (set identity (and-not first identity.dynamic))
  (write (+ process process.identity) (or identity field))
  (set identity (and identity identity.pid))
  (when (= identity 0)
    (& (write (+ process process.status) level) (return)))
  (set hap hap.preempt)
  (& (set begin-settling:process process) (goto begin-settling)))

;; Returns if no process is in hand. If one is, takes a step and runs the byte code again.
(routine finish-settling
  (read variable.settling)
  (& (set settle-priority:process first) (return-if (= first 0)))
  (call find-settling)
  (call-if (not hap?) settle-priority)
  (goto give-way-and-retry))

;; Takes in hand a process whose priority may have to fall.
(routine begin-settling (locals process due lender)
  (read (+ process process.identity))
  (set due (shr first identity.dynamic.shift))
  (read (+ process process.held))
  (set due (and due identity.dynamic.max))
  (& (set lender 0) (goto-if (immediate? first) known))
  (read (+ first hold.lenders))
  (set lender first)

  ;; Its priority is to be `due`, or what the lenders from `lender` on lend, if that is more.
  known
  (read (+ process process.status))
  (write-cell variable.next-lender lender due)
  (set lender (and first status.priority))
  (when (> lender due)
    (set due lender))
  (write-cell variable.settling process due)
  (expect-work due)
  (return))

;; What `variable.next-lender` holds once only the change itself is left.
(constant all-weighed -1)

(routine settle-priority (locals process lender due old)
  (read variable.next-lender)
  (set due second)
  (& (set lender first) (goto-if (negative? first) change))
  (loop
    (while (/= lender 0))
    (read (+ lender hold.next-lender))
    (when (> second due)
      (set due second))
    (& (set lender first) (goto-if hap? stopped)))
  (read (+ process process.status))
  (set old (and first status.priority))
  (goto-if (= old due) settled)

  ;; The errands that follow from the change are posted first. It is made before they are done.
  (when (bits? first status-waiting)
    (& (set find-ranked:process process) (call find-ranked))
    (& (set review-demand:queue find-ranked:queue) (call-if (/= find-ranked:queue 0) review-demand))
    (goto-if hap? stopped))
  (read (+ process process.annex))
  (& (set review-alerts:annex first) (call-if (not (immediate? first)) review-alerts))
  (set lender all-weighed)

  change
  (goto-if hap? stopped)
  (set change-priority:process process)
  (& (set change-priority:level due) (call change-priority))
  settled
  (& (write-cell variable.settling 0 -1) (return))

  stopped
  (& (write-cell variable.next-lender lender due) (return)))

;; Moves a process that is not dormant to where its new priority puts it. The one that has just been
;; running stays ahead of its equals.
(routine change-priority (locals process level status old)
  (& (set unpin:process process) (call unpin))
  (set old (and unpin:status status.priority))
  (set status (xor unpin:status old))
  (set status (or status level))
  (goto-if (bits? status status-waiting) waiting)
  (when (= process current)
    (when (/= sbr no-boundary)
      (set priority level)
      (& (write (+ process process.status) status) (return))))
  (set leave-ready:process process)
  (& (set leave-ready:level old) (call leave-ready))
  (when (= process current)
    (write (+ process process.status) status)
    (& (set priority level) (goto keep-place)))
  (set make-ready:process process)
  (& (set make-ready:status status) (goto make-ready:plain))

  waiting
  (& (set find-ranked:process process) (call find-ranked))
  (when (/= find-ranked:queue 0)
    (set change-rank:queue find-ranked:queue)
    (set change-rank:old old)
    (set change-rank:status status)
    (& (set change-rank:process process) (goto change-rank)))
  (write (+ process process.status) status)
  ;; One that waits for an event or for memory asks again, since the answer depends on its priority.
  (return-if (not (type? first respite.event)))
  (& (set dequeue:process process) (call dequeue))
  (set make-ready:process process)
  (& (set make-ready:status status) (goto make-ready:plain)))
