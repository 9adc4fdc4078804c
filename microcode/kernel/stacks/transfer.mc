;;; Moving a small stack to vacant blocks.
;;;
;;; Nothing changes hands until the copy is complete, so a hap can abandon it. `make-way` allows a
;;; few tries, and then swaps the block instead, which keeps its progress.

;; Transfers a process to a place with room, and goes on to `schedule`. Returns instead unless all
;; that the process is using is in place, in a few blocks.
(routine transfer-if-small (locals process count words)
  (read (+ process process.residence))
  (set count (and first residence.resident))
  (set words (shr first residence.loaded.shift))
  (return-if (/= count words))
  (& (read (+ process process.saved-sp)) (return-if (= count 0)))
  (return-if (> count small-stack-blocks))
  (set words (shl count block-shift))
  (return-if (negative? (+ first words)))
  (call find-room)
  (set transfer:process process)
  (& (set transfer:block find-room:block) (goto transfer)))

;; `block` is the new bottom.
(routine transfer (locals process block count old distance clean)
  (read (+ process process.placement))
  (set spbas first)
  (set count (and second residence.resident))
  (set old (shr first block-shift))
  (set distance (- block old))
  (& (set distance (+ distance 1)) (read (+ process process.saved-sp)))
  (set distance (shl distance block-shift))
  (set si (and-not first 15))
  (set di (+ si distance))
  (loop
    (limit (+ (/ (* small-stack-blocks block-words) 16) 1))
    (until (= si 0))
    (repeat 15 (set di++ (keep si++)))
    (assemble-if preemptible-swaps
      (& (set di++ (keep si++)) (goto-if hap? abandon-transfer))
      (set di++ (keep si++))))

  ;; A D-block that was clean is clean in its new place.
  (set si (shl count block-shift))
  (set si (- 0 si))
  (loop
    (limit (* 4 small-stack-blocks))
    (set clean (dirty-test si (or dirty-since-swap dirty-since-scan)))
    (set clean (xor clean (or dirty-since-swap dirty-since-scan)))
    (set di (+ si distance))
    (do (dirty-clear di clean))
    (until (& (set si (+ si d-block-words)) (zero? (+ si d-block-words)))))
  (assemble-when preemptible-swaps
    (goto-if hap? abandon-transfer))

  (probe stack-transferred)
  (set set-bottom:process process)
  (& (set set-bottom:block block) (call set-bottom))
  (loop
    (limit small-stack-blocks)
    (set old (- old 1))
    (& (set vacate:block (and old block-mask)) (call vacate))
    (set change-owner:block (and block block-mask))
    (set change-owner:owner process)
    (& (set change-owner:pending 0) (call change-owner))
    (set block (- block 1))
    (until (& (set count (- count 1)) (zero? (- count 1)))))
  (goto schedule))
