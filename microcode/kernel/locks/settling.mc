;;; The errand of a lock: to let in those who may come in, and to tell each holder the demand, which
;;; is the priority of the most urgent waiter. A holder that is itself waiting passes that on.

;; One step, with no process in hand.
(routine settle-lock (locals lock waiter top demand holders hold untold holder client)
  (& (set top 0) (read lock))
  (& (set waiter first) (read (+ lock lock.holders)))
  (set hold second)
  (& (set holders first) (goto-if (= first 0) let-in))
  (call-if (/= waiter lock) weigh)
  (read (+ lock ranked.demand))

  ;; If the demand has fallen, the holders are told before more readers come in.
  (& (set demand first) (read (+ lock lock.admitting)))
  (goto-if (= first 0) tell)
  (goto-if (= waiter lock) closed)
  (goto-if (negative? holders) closed)
  (goto-if (< top demand) tell)
  (read (+ waiter (- process.parcel process.link)))
  (read (+ first locker-hold.access))
  (goto-if (= first access.write) closed)
  (read (+ lock lock.untold))
  (when (= top demand)
    (goto-if (> find-settling:level top) lower))
  let-in
  (set admit:waiter (- waiter process.link))
  (& (set admit:lock lock) (goto-if (not hap?) admit))
  (return)

  closed
  (write (+ lock lock.admitting) 0)
  tell
  (read (+ lock lock.untold))
  (set untold first)
  (when (/= top demand)
    (write (+ lock ranked.demand) top)
    (when (& (set untold holders) (negative? holders))
      (set untold 1))
    (write (+ lock lock.untold) untold))
  (goto-if (= untold 0) told)
  (return-if hap?)
  (write (+ lock lock.untold) (- untold 1))
  (when (> holders 1)
    (read (+ hold locker-hold.next-fellow))
    (write (+ lock lock.holds) first))
  (set lend:hold hold)
  (& (set lend:level top) (call lend))
  (return-if (> untold 1))
  told
  (read (+ lock lock.admitting))
  (return-if (/= first 0))
  (& (set drop-errand:errand (+ lock lock.errand)) (goto drop-errand))

  ;; Once all are told, the rest is no more urgent than the readers themselves.
  lower
  (goto-if (/= first 0) tell)
  (& (set drop-errand:errand (+ lock lock.errand)) (call drop-errand))
  (set post-errand:level top)
  (& (set post-errand:errand (+ lock lock.errand)) (call post-errand))
  (return-if (<= post-errand:level top))
  (goto let-in)

  ;; A semaphore that is used as a signal is waited for by its own holder, who must not keep itself up.
  weigh
  (read (+ hold hold.holder))
  (& (set holder first) (read (+ waiter (- process.status process.link))))
  (set top (and first status.priority))
  (set client (- waiter process.link))
  (when (bits? first status.eventbox)
    (set client second))
  (return-if (/= client holder))
  (return-if (> holders 0))
  (& (set top 0) (read waiter))
  (return-if (= first lock))
  (read (+ first (- process.status process.link)))
  (& (set top (and first status.priority)) (return)))

;; A step of settling changes the rank of a waiter, in a queue that may be a lock's.
(routine review-demand (locals queue)
  (read (+ queue ranked.demand))
  (return-if (= first lends-nothing))
  (set post-errand:level find-settling:level)
  (& (set post-errand:errand (+ queue lock.errand)) (goto post-errand)))

;; Gives the lock to its first waiter, unless a hap comes while the barriers are done. The lock's
;; errand stays if there is a holder to tell.
(routine admit (locals lock waiter hold access process others)
  (read (+ waiter process.parcel))
  (& (set hold first) (goto-if (type? first type.fixnum) semaphore))
  (read (+ hold locker-hold.access))
  (& (set access first) (goto whom))
  semaphore
  (set hold (as type.semaphore (- lock semaphore.lock)))
  (set access access.write)

  whom
  (read (+ waiter process.status))
  (set process waiter)
  (set deliver-in-rank:word true)
  (when (& (set deliver-in-rank:status first) (bits? first status.eventbox))
    (set process second)
    (set deliver-in-rank:word hold))
  (read (+ lock lock.holders))
  (when (& (set others first) (= first 0))
    (write (+ lock lock.untold) 1))
  (write (+ lock lock.admitting) access)
  (set shade-for-hold:hold hold)
  (& (set shade-for-hold:process process) (call shade-for-hold))
  (return-if hap?)

  (set deliver-in-rank:queue lock)
  (& (set deliver-in-rank:process waiter) (call deliver-in-rank))
  (when (= dequeue:next lock)
    (set retire-lock:lock lock)
    (call-if (= others 0) retire-lock))
  (set add-hold:hold hold)
  (set add-hold:lock lock)
  (set add-hold:process process)
  (when (= access access.write)
    (call add-sole-hold)
    (goto make-ready))
  (call add-readers-hold)
  (goto make-ready:plain))

(assert (= access.write 0) "a lock is admitting after a reader, and not after a writer")
