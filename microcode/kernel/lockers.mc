;;; Lockers: held by any number of readers, or by one writer.

;; Once it has the locker it masks interrupts, so that TAO can note that undisturbed, and gives
;; whether they were masked already.
(byte-code lock
  (& (read (+ acc locker.holders)) (require acc type.locker not-a-locker))
  (set wait-for-broadcast:queue (untraced (+ acc locker.waiters)))
  (goto-if (bits? operand lock.write) writer)
  (goto-if (negative? first) taken)
  (goto-if (/= second 0) taken)
  (& (write (+ acc locker.holders) (+ first 1)) (goto op-mask-interrupts))

  writer
  (when (= first 0)
    (& (write-cell (+ acc locker.holders) -1 0) (goto op-mask-interrupts)))
  (when (= operand lock.write)
    (write (+ acc locker.wanted) 1))

  taken
  (goto-if (>= operand lock.read-no-hang) would-hang)
  (goto wait-for-broadcast))

;; When the last holder leaves, all the waiters try again in their order.
(byte-code unlock
  (& (read (+ acc locker.holders)) (require acc type.locker not-a-locker))
  (when (> first 1)
    (& (write (+ acc locker.holders) (- first 1)) (dispatch)))
  (write-cell (+ acc locker.holders) 0 0)
  (& (set broadcast:queue (untraced (+ acc locker.waiters))) (call broadcast))
  (dispatch))

(routine not-a-locker
  (reject acc type.locker))
