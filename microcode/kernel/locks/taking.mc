;;; Taking a lock and giving it up. A lock that is given up with waiters is free only until its errand
;;; hands it to the first of them, and no byte code sees it so.

;; Gives the lock's holders. If it is about to be handed over, does that and runs the byte code again.
(routine count-holders (locals lock holders)
  (read (+ lock lock.holders))
  (& (set holders first) (return-if (/= first 0)))
  (read lock)
  (return-if (= first lock))
  (& (set admit:waiter (- first process.link)) (goto-if hap? retry))
  (& (set admit:lock lock) (call admit))
  (goto give-way-and-retry))

;; Ends a byte code that wants the hold in acc, with the patience of its operand.
(routine take-lock (locals lock access)
  (& (set count-holders:lock lock) (call count-holders))
  (goto-if (= count-holders:holders 0) take)
  (goto-if (negative? count-holders:holders) taken)
  (goto-if (= access access.write) taken)
  (& (read lock) (goto-if (= access access.read-again) take))
  (goto-if (= first lock) take)
  (read (+ lock lock.admitting))
  (goto-if (= first 0) taken)

  take
  (set shade-for-hold:hold acc)
  (& (set shade-for-hold:process current) (call shade-for-hold))
  (goto-if hap? retry)
  (call before-locking)
  (set add-hold:hold acc)
  (set add-hold:lock lock)
  (set add-hold:process current)
  (if (= access access.write)
    (call add-sole-hold)
    (call add-readers-hold))
  (give true)

  taken
  (unless-patient would-hang)
  (& (set expect-waiter:lock lock) (call expect-waiter))
  (set wait-in-rank:parcel acc)
  (when (type? acc type.semaphore)
    (set wait-in-rank:parcel lock))
  (& (set wait-in-rank:queue lock) (goto wait-in-rank)))

;; Comes just before a waiter of the running process's priority joins a lock's queue.
(routine expect-waiter (locals lock)
  (& (set need-ranks:queue lock) (call need-ranks))
  (return-if (<= priority second))
  (set post-errand:level priority)
  (& (set post-errand:errand (+ lock lock.errand)) (goto post-errand)))

;; Gives up a hold. It may run the byte code again instead.
(routine give-up (locals hold lock)
  (read (+ hold hold.lent))
  (call-if (/= first 0) finish-settling)
  (& (set shade-for-drop:hold hold) (call shade-for-drop))
  (& (read (+ hold hold.lock)) (goto-if hap? retry))
  (set lock first)
  (set drop-hold:lock lock)
  (& (set drop-hold:hold hold) (call drop-hold))
  (& (read lock) (return-if (/= drop-hold:holders 0)))
  (& (set retire-lock:lock lock) (goto-if (= first lock) retire-lock))
  (read (+ first (- process.status process.link)))
  (set hap hap.preempt)
  (set post-errand:level (and first status.priority))
  (& (set post-errand:errand (+ lock lock.errand)) (goto post-errand)))

;; The same for a process that has died with it.
(routine abandon (locals hold)
  (when (type? hold type.semaphore)
    (write (+ hold semaphore.abandoned) true))
  (& (set give-up:hold hold) (goto give-up)))

;; A waiter of a priority has left a ranked queue without what it waited for. Readers that were behind
;; it may now come in.
(routine waiter-left (locals lock level)
  (read (+ lock ranked.demand))
  (return-if (= first lends-nothing))
  (when (> first level)
    (set level first))
  (read (+ lock lock.holders))
  (when (= first 0)
    (read lock)
    (& (set retire-lock:lock lock) (goto-if (= first lock) retire-lock)))
  (write (+ lock lock.admitting) 1)
  (set post-errand:level level)
  (& (set post-errand:errand (+ lock lock.errand)) (goto post-errand)))

;; For a lock that nobody holds or waits for. It may be garbage, so it must have no errand.
(routine retire-lock (locals lock)
  (read (+ lock lock.errand))
  (return-if (= first 0))
  (write (+ lock ranked.demand) 0)
  (write (+ lock lock.untold) 0)
  (write (+ lock lock.admitting) 0)
  (& (set drop-errand:errand (+ lock lock.errand)) (goto drop-errand:linked)))
