;;; Binary semaphores: locks with one holder, which any process may release.

(macro lock-of-semaphore (lock)
  (& (set lock (untraced (+ acc semaphore.lock))) (goto-if (type? acc type.semaphore) right))
  (reject acc type.semaphore)
  right)

(byte-code acquire
  (before-allocation)
  (lock-of-semaphore take-lock:lock)
  (& (set take-lock:access access.write) (goto take-lock)))

;; The operand says whether it is then abandoned, or is not, or stays as it was.
(byte-code release
  (lock-of-semaphore count-holders:lock)
  (call count-holders)
  (set abandon:hold acc)
  (goto-if (= operand parting.abandon) abandoned)
  (when (= operand parting.plain)
    (write (+ acc semaphore.abandoned) empty))
  (set give-up:hold acc)
  (call-if (/= count-holders:holders 0) give-up)
  (give true)
  abandoned
  (call-if (/= count-holders:holders 0) abandon)
  (give true))

;; Gives the process that holds it, or ().
(byte-code holder
  (lock-of-semaphore count-holders:lock)
  (call count-holders)
  (read (+ acc semaphore.holder))
  (& (give (as type.process first)) (trap-if (= first 0) op-nil)))
