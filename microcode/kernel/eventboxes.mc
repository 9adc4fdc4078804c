;;; Eventboxes. One waits in a queue as a process would; where a process would be woken, it fires,
;;; and interrupts its client. The client keeps it reachable while it is armed.

;; Has the eventbox in acc wait for its source, on behalf of the running process. If it need not
;; wait it fires at once. One for an external event does that with `arming.look-later`, and is handed
;; nothing, so that it takes an event only when its handler is about to run.
(byte-code arm (locals box source status queue word)
  (before-allocation)
  (& (read (+ acc eventbox.source)) (require acc type.eventbox not-an-eventbox))
  (set box (untraced acc))
  (& (set source first) (read (+ box eventbox.status)))
  (goto-if (type? source type.fixnum) timer)
  (goto-if (bits? first status.state) eventbox-in-use)
  (write (+ box eventbox.client) current)
  (set status (or priority status.eventbox))
  (goto-if (type? source type.receive-port) mailbox)
  (goto-if (type? source type.semaphore) semaphore)

  (goto-if (= operand arming.look-later) fire-now)
  (unless (zero? (in port.event-take))
    (& (set word (in port.event-stamp)) (goto at-once)))
  (& (set queue-for-event:level priority) (call queue-for-event))
  (& (set queue queue-for-event:queue) (goto join))

  mailbox
  (read (+ source mailbox.mail))
  (set queue (untraced (+ source mailbox.receivers)))
  (& (set word first) (goto-if (immediate? first) join))
  (read word)
  (barrier car)
  (goto-if hap? retry)
  (take-mail source word)
  (& (set word car) (goto at-once))

  semaphore
  (set queue (untraced (+ source semaphore.lock)))
  (& (set count-holders:lock queue) (call count-holders))
  (goto-if (= count-holders:holders 0) free)
  (& (set expect-waiter:lock queue) (call expect-waiter))
  (goto-if hap? retry)
  (write (+ box eventbox.parcel) queue)
  (set hap hap.preempt)
  (set join-rank:queue queue)
  (set join-rank:level priority)
  (& (set join-rank:process box) (call join-rank))
  (goto waiting)
  free
  (set shade-for-hold:hold source)
  (& (set shade-for-hold:process current) (call shade-for-hold))
  (& (set word source) (goto-if hap? retry))
  (set add-hold:hold source)
  (set add-hold:lock queue)
  (& (set add-hold:process current) (call add-sole-hold))

  at-once
  (write (+ box eventbox.parcel) word)
  (set status (or status status.delivered))
  fire-now
  (set make-ready:process box)
  (& (set make-ready:status status) (call fire))
  (dispatch)

  join
  (set enqueue-last:queue queue)
  (& (set enqueue-last:process box) (call enqueue-last))
  waiting
  (set status (or status status-waiting))
  (& (write (+ box eventbox.status) status) (dispatch))

  ;; This takes several tries if there are haps, and the timer may fire between two of them.
  timer
  (when (bits? first status.state)
    (goto-if (/= second current) eventbox-in-use)
    (& (goto-if (bits? first status-waiting) file) (dispatch)))
  (write (+ box eventbox.client) current)
  file
  (set file-timer:box box)
  (& (set file-timer:level priority) (call file-timer))
  (& (goto-if (= file-timer:done 0) retry) (dispatch)))

;; Makes the eventbox in acc dormant, if it is armed for the running process. Gives what it was
;; handed, or `absent`.
(byte-code disarm (locals status)
  (& (read (+ acc eventbox.status)) (require acc type.eventbox not-an-eventbox))
  (set status first)
  (goto-if (/= second current) would-hang)
  (read (+ acc eventbox.referrer))
  (when (/= first 0)
    (set mend-heap:lazily 0)
    (& (set unfile-timer:box (untraced acc)) (call unfile-timer))
    (read (+ acc eventbox.referrer))
    (goto-if (/= first 0) retry)
    (goto out))
  (read (+ acc eventbox.source))
  (goto-if (type? first type.fixnum) out)
  (when (bits? status status-waiting)
    (set leave-wait:status status)
    (& (set leave-wait:process (untraced acc)) (call leave-wait))
    (when (>= errand-level priority)
      (set hap hap.preempt))
    (& (write (+ acc eventbox.status) 0) (goto would-hang)))

  out
  (write (+ acc eventbox.status) 0)
  (goto-if (not (bits? status status.delivered)) would-hang)
  (before-store (+ acc eventbox.parcel))
  (read (+ acc eventbox.parcel))
  (write (+ acc eventbox.parcel) empty)
  (give first))

(routine not-an-eventbox
  (reject acc type.eventbox))

(routine eventbox-in-use
  (& (set refuse:reason refusal.eventbox-in-use) (goto refuse)))

;; What `make-ready` does for an eventbox, which is in no queue. One for an external event is handed
;; nothing: it takes the event when it is next armed.
(routine fire (locals box status)
  (set box make-ready:process)
  (set status (and-not make-ready:status status.state))
  (set status (or status (shl state.ready status.state.shift)))
  (read (+ box eventbox.client))
  (write (+ box eventbox.status) status)
  (write (+ box eventbox.fired-at) cycles)
  (& (set interrupt-process:process first) (goto interrupt-process)))
