;;; Eventboxes. One waits in a queue as a process would; where a process would be woken, it fires,
;;; and interrupts its client. The client keeps it reachable while it is armed.

;; Has the eventbox in acc wait for its source, on behalf of the running process. If it need not
;; wait it fires at once.
(byte-code arm (locals box source status queue word)
  (& (read (+ acc eventbox.status)) (require acc type.eventbox not-an-eventbox))
  (when (bits? first status.state)
    (& (set refuse:reason refusal.eventbox-in-use) (goto refuse)))
  (set box (untraced acc))
  (read (+ box eventbox.source))
  (set status (or priority status.eventbox))
  (& (set source first) (goto-if (type? first type.receive-port) mailbox))
  (goto-if (type? source type.semaphore) semaphore)
  (goto-if (type? source type.nil) event)

  (& (set queue-for-tick:tick source) (call queue-for-tick))
  (set word source)
  (goto-if (= queue-for-tick:queue 0) at-once)
  (set join-broadcast:queue queue-for-tick:queue)
  (& (set join-broadcast:process box) (call join-broadcast))
  (goto waiting)

  mailbox
  (read (+ source mailbox.mail))
  (set queue (untraced (+ source mailbox.receivers)))
  (take-mail source join)
  (& (set word car) (goto at-once))

  semaphore
  (read (+ source semaphore.holder))
  (when (= first 0)
    (set give-to:semaphore source)
    (& (set give-to:process current) (call give-to:shaded))
    (& (set word source) (goto at-once)))
  (& (set place-for-waiter:semaphore source) (call place-for-waiter))
  (& (set queue place-for-waiter:before) (goto join))

  event
  (unless (zero? (in port.event-take))
    (& (set word (in port.event-stamp)) (goto at-once)))
  (call queue-for-event)
  (set queue queue-for-event:queue)

  join
  (set enqueue-last:queue queue)
  (& (set enqueue-last:process box) (call enqueue-last))
  waiting
  (set status (or status (shl state.waiting status.state.shift)))
  (& (write-cell (+ box eventbox.status) status current) (dispatch))

  at-once
  (write (+ box eventbox.parcel) word)
  (barrier word)
  (write (+ box eventbox.client) current)
  (set make-ready:process box)
  (& (set make-ready:status (or status status.delivered)) (call fire))
  (dispatch))

;; Makes the eventbox in acc dormant. Gives what it was handed, or `absent`.
(byte-code disarm (locals status)
  (& (read (+ acc eventbox.status)) (require acc type.eventbox not-an-eventbox))
  (set status first)
  (write (+ acc eventbox.status) 0)
  (when (bits? status (shl state.waiting status.state.shift))
    (& (set dequeue:process acc) (call dequeue)))
  (goto-if (not (bits? status status.delivered)) would-hang)
  (before-store (+ acc eventbox.parcel))
  (read (+ acc eventbox.parcel))
  (write (+ acc eventbox.parcel) empty)
  (give first))

(routine not-an-eventbox
  (reject acc type.eventbox))

;; `make-ready` after a broadcast: an eventbox for a later tick goes back on the wheel.
(routine make-ready-if-due
  (goto-if (not (bits? make-ready:status status.eventbox)) make-ready:plain)
  (read (+ make-ready:process eventbox.source))
  (goto-if (not (type? first type.fixnum)) fire)
  (& (set queue-for-tick:tick first) (call queue-for-tick))
  (goto-if (= queue-for-tick:queue 0) fire)
  (set enqueue-first:queue queue-for-tick:queue)
  (& (set enqueue-first:process make-ready:process) (goto enqueue-first)))

;; What `make-ready` does for an eventbox, which is in no queue. One for an external event is handed
;; nothing: it takes the event when it is next armed.
(routine fire (locals box status)
  (set box make-ready:process)
  (set status (and-not make-ready:status status.state))
  (set status (or status (shl state.ready status.state.shift)))
  (read (+ box eventbox.client))
  (write (+ box eventbox.status) status)
  (& (set interrupt-process:process first) (goto interrupt-process)))
