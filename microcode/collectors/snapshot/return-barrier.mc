;;; The return barrier. A trap is the flag of a return address, so the address itself stays true, and
;;; it goes wherever a tail call or a swap moves the word.
;;;
;;; A function can reach its arguments, which lie beyond its return address, so the trap is set one
;;; frame short of the frontier. Invariant: the frontier is 0 or a return address, and if it is not 0
;;; the return address before it has a trap. Traps that the frontier has left behind are not removed:
;;; one only moves the frontier on early.

;; Sets a trap on the return address where `scan-frame` stopped, and scans on to the next.
(routine scan-caller (locals word)
  (return-if (= scan-frame:address 0))
  (set locate:process scan-frame:process)
  (& (set locate:address scan-frame:address) (call locate))
  (if (= locate:buffer 0)
    (block
      (set si locate:address)
      (set di locate:address)
      (set (di 0) (flagged (si 0))))
    (block
      (read locate:address)
      (& (set word (flagged first)) (write locate:address (flagged first)))
      (write variable.words-copied 0)
      ;; A block that is partly swapped in may have the word already.
      (read (+2* table.blocks locate:block))
      (when (= first scan-frame:process)
        (set di (+ scan-frame:address locate:placement))
        (set di (- di spbas))
        (set (di 0) (keep word)))))
  (& (set scan-frame:address (+ scan-frame:address 1)) (goto scan-frame)))

;; Moves the frontier, which is in `first`, on by a frame.
(routine move-trap (locals process entry)
  (set scan-frame:process process)
  (set scan-frame:address (untraced first))
  from-frame
  (call scan-caller)
  (& (write entry (with-tag-of black scan-frame:address)) (return)))

(routine returned-into-trap
  (return-if (not (bits? psw psw.marking)))
  (fall-into stack-was-cut))

;; Also after a throw has cut the stack at a record. If that lies past the frontier, the frames between
;; are never scanned: nothing can reach what only they held.
(routine stack-was-cut
  (& (set find-frontier:process current) (call find-frontier))
  (return-if (= first 0))
  (account gc)
  (set scan-frame:process current)
  (set move-trap:entry find-frontier:entry)
  (when (& (set scan-frame:address (untraced first)) (> sp first))
    (& (set scan-frame:address sp) (call scan-frame)))
  (call move-trap:from-frame)
  (account net)
  (return))
