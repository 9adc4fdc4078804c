;;; Binary semaphores. The holder inherits the priority of the most urgent waiter, and that waiter is
;;; the next holder. Any process may release one.

(byte-code acquire
  (& (read (+ acc semaphore.holder)) (require acc type.semaphore not-a-semaphore))
  (when (= first 0)
    (set give-to:semaphore acc)
    (& (set give-to:process current) (call give-to))
    (dispatch))
  (goto-if (= operand patience.no-hang) would-hang)
  (& (set place-for-waiter:semaphore acc) (call place-for-waiter))
  (& (set wait:queue place-for-waiter:before) (goto wait)))

(routine not-a-semaphore
  (reject acc type.semaphore))

;; Lends the running process's priority to the holder, and gives the link before which the process
;; belongs among the waiters. It may run the byte code again instead.
(routine place-for-waiter (locals semaphore before queue level)
  (read (+ semaphore semaphore.demand))
  (when (> priority first)
    (write (+ semaphore semaphore.demand) priority)
    (read (+ semaphore semaphore.holder))
    (set raise-priority:process first)
    (& (set raise-priority:level priority) (call raise-priority)))
  (goto-if hap? retry)
  (set queue (untraced (+ semaphore semaphore.waiters)))
  (& (set before queue) (read (+ queue queue.previous)))
  (return-if (= first queue))
  (read (+ first (- process.status process.link)))
  (set level (and first status.priority))
  (return-if (>= level priority))
  (loop
    (& (read before) (goto-if hap? retry))
    (set before first)
    (read (+ before (- process.status process.link)))
    (set level (and first status.priority))
    (until (< level priority)))
  (return))

;; Makes a process the holder. It is a root while it lives, so its address needs no barrier.
;; A caller that shades the semaphore itself, in the same byte code, enters at `shaded`.
(routine give-to (locals semaphore process place next)
  (barrier semaphore)
  shaded
  (& (set place (+ process process.held)) (read (+ process process.held)))
  (set next first)
  (write-cell (+ semaphore semaphore.holder) process place)
  (before-store place)
  (write place semaphore)
  (write (+ semaphore semaphore.next-held) next)
  (return-if (not (type? next type.semaphore)))
  (set place (untraced (+ semaphore semaphore.next-held)))
  (write (+ next semaphore.referrer) place)
  (barrier-and-return next))

;; Gives the process that held it, whose priority is then to be settled; or () if it was free.
(byte-code release (locals holder)
  (& (read (+ acc semaphore.holder)) (require acc type.semaphore not-a-semaphore))
  (goto-if (= first 0) op-nil)
  (set pass-on:semaphore acc)
  (& (set holder (as type.process first)) (call pass-on))
  (give holder))

;; Gives the process that holds it, or ().
(byte-code holder
  (read (+ acc semaphore.holder))
  (& (give (as type.process first)) (trap-if (= first 0) op-nil)))

;; Takes a semaphore from its holder, and gives it to the first waiter if there is one.
;; It shades what it will store and then checks for a hap, so it may run the byte code again instead.
(routine pass-on (locals semaphore place next queue waiter)
  (read (+ semaphore semaphore.referrer))
  (& (set place first) (read (+ semaphore semaphore.next-held)))
  (set next first)
  (barrier next)
  (barrier semaphore)
  (before-store place)
  (before-store (+ semaphore semaphore.next-held))
  (& (set queue (untraced (+ semaphore semaphore.waiters))) (goto-if hap? retry))
  (write place next)
  (when (type? next type.semaphore)
    (write (+ next semaphore.referrer) place))
  (read queue)
  (when (= first queue)
    (write-cell (+ semaphore semaphore.next-held) empty 0)
    (& (write (+ semaphore semaphore.holder) 0) (return)))

  ;; No other waiter is more urgent than this one, so the next in line gives the demand.
  (set waiter (- first process.link))
  (read first)
  (set next 0)
  (unless (= first queue)
    (read (+ first (- process.status process.link)))
    (set next (and first status.priority)))
  (write (+ semaphore semaphore.demand) next)
  (read (+ waiter process.status))
  (if (bits? first status.eventbox)
    (set give-to:process second)
    (set give-to:process waiter))
  (& (set give-to:semaphore semaphore) (call give-to:shaded))
  (set deliver:process waiter)
  (& (set deliver:word semaphore) (goto deliver:shaded)))
