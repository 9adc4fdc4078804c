;;; Bringing the whole stack of a process on to the hardware stack, a step at a time.
;;;
;;; A stack is whole when all its blocks are in place, absent when it owns no physical block, and
;;; wane in between. Only an absent stack, or one that is transferred, changes its place.

;; A hap check, in an image whose swaps have them.
(assemble-if preemptible-swaps
  (macro give-way () (goto-if hap? schedule))
  (macro give-way () (nop)))

(constant one-loaded (shl 1 residence.loaded.shift))

;; Gives a process that has yet to run its first block, in the common case that one is vacant.
(routine allot (locals process use placement residence status)
  (& (read (+ process process.residence)) (goto-if (= vacant-words 0) not-so-simple))
  (set use (shr block-mask 2))
  (goto-if (bits? first residence.resident) not-so-simple)
  (set placement (and-not second placement.bottom))
  (read variable.generation-use)
  (set residence (+ one-loaded one-extent))
  (goto-if (> first use) not-so-simple)
  (write variable.generation-use (+ first 1))
  (set residence (+ residence 1))
  (call find-vacant-place)
  (set change-owner:block find-room:block)
  (set use (+ find-room:block 1))
  (set use (and use block-mask))
  (set use (shl use placement.bottom.shift))
  (set placement (or placement use))
  (write-cell (+ process process.placement) placement residence)
  (set note-blocks:word (shr find-room:block 5))
  (set note-blocks:mask (shl 1 find-room:block))
  (set change-owner:owner process)
  (& (set change-owner:pending 0) (call change-owner))
  (call note-blocks)
  (read (+ process process.status))
  (& (set status (or first usual-status)) (write (+ process process.status) (or first usual-status)))
  (goto-if hap? schedule)
  (set resume-unusually:status status)
  (goto run-first:in-place)

  not-so-simple
  (& (set make-whole:process process) (goto make-whole)))

;; For the process that is to run next. At a hap, any step may go to `schedule`; the next try goes on
;; from what the tables then say.
(routine make-whole (locals process saved-sp placement residence extent index block)
  (probe swapping)
  (read (+ process process.saved-sp))
  (& (set saved-sp first) (read (+ process process.placement)))
  (set placement first)
  (set residence second)
  (set extent (and residence residence.extent))
  (set index (+ saved-sp extent))
  (set index (- index (+ surplus-words stack-margin)))
  (unless (negative? index)
    (& (set drop-block:process process) (call drop-block))
    (goto schedule))
  (set extent (shr extent residence.extent.shift))
  (set index (shr residence residence.loaded.shift))
  (goto-if (= index extent) whole)
  (unless (bits? residence residence.resident)
    (& (set choose-place:process process) (call choose-place))
    (set placement set-bottom:placement))

  (look-up-block block placement index)
  (goto-if (= first process) owned)
  (when (/= first 0)
    (set make-way:process process)
    (set make-way:block block)
    (& (set make-way:owner first) (call make-way))
    (give-way))

  ;; A bit for each D-block that reaches down to the saved sp.
  (set change-owner:pending (shl index block-shift))
  (set change-owner:pending (+ change-owner:pending saved-sp))
  (if (negative? change-owner:pending)
    (block
      (set change-owner:pending (+ change-owner:pending block-words))
      (when (negative? change-owner:pending)
        (set change-owner:pending 0))
      (set change-owner:pending (shr change-owner:pending d-block-shift))
      (set change-owner:pending (shl 15 change-owner:pending))
      (set change-owner:pending (and change-owner:pending 15)))
    (set change-owner:pending 0))
  (set residence (+ residence 1))
  (write (+ process process.residence) residence)
  (set change-owner:block block)
  (& (set change-owner:owner process) (call change-owner))
  (& (set swap-in:pending change-owner:pending) (goto claimed))

  owned
  (set swap-in:pending second)
  claimed
  (when (/= swap-in:pending 0)
    (set swap-in:process process)
    (set swap-in:index index)
    (set swap-in:block block)
    (set swap-in:saved-sp saved-sp)
    (& (set spbas placement) (call swap-in)))
  (set residence (+ residence one-loaded))
  (write (+ process process.residence) residence)
  (set index (+ index 1))
  (when (/= index extent)
    (goto-if (not hap?) make-whole)
    (goto schedule))

  ;; Its generation is made stale, so that its blocks are noted as used when it runs.
  whole
  (read (+ process process.status))
  (set index (xor usual-status status.generation))
  (set extent (and-not first status.generation))
  (& (write (+ process process.status) (or extent index)) (goto-if hap? schedule))
  (goto run-first:stale))

;; Sets the bottom of an absent stack: where it has room to grow if possible, failing that in any
;; vacant block, and failing that in one not used of late.
(routine choose-place (locals process)
  (set set-bottom:process process)
  (when (/= vacant-words 0)
    (call find-vacant-place)
    (& (set set-bottom:block find-room:block) (goto set-bottom)))
  (call find-victim)
  (& (set set-bottom:block find-victim:block) (goto set-bottom)))

;; A process needs a block that another owns. A transfer is quicker than a swap, so it moves either
;; stack that is small, if there is room, and goes on to `schedule`. It returns if it swapped the
;; block out instead.
(routine make-way (locals process block owner)
  (assemble-when preemptible-swaps
    (goto-if hap? schedule))
  (assemble-when pinned-stacks
    (& (set pin:process owner) (call pin))
    (when (/= pin:answer 0)
      (read variable.abandoned)
      (set shelter:process owner)
      (set shelter:intruder process)
      (goto-if (< first pinned-transfer-tries) shelter)))
  (unless (& (read variable.abandoned) (= roomy-words 0))
    (when (< first transfer-tries)
      (& (set transfer-if-small:process owner) (call transfer-if-small))
      (& (set transfer-if-small:process process) (call transfer-if-small))))
  (& (set evict:block block) (goto evict)))

;;; Urgent processes with small stacks are pinned, when first in danger, as long as they hold no
;;; more than an eighth of the blocks. A pinned stack may be transferred, but is not swapped out.

(constant small-stack-blocks 3)

;; Gives a non-zero answer if a process is pinned, or now is.
(routine pin (locals process answer status total most)
  (read (+ process process.status))
  (set status first)
  (set total (and first status.priority))
  (set answer 0)
  (when (< total urgent-priority)
    (& (set unpin:process process) (goto unpin)))
  (& (set answer (and status status.pinned)) (return-if (bits? status status.pinned)))
  (read (+ process process.residence))
  (return-if (not (bits? status status.whole)))
  (set total (and first residence.resident))
  (return-if (> total small-stack-blocks))
  (read variable.pinned-blocks)
  (set most (shr block-mask 3))
  (set total (+ total first))
  (set most (+ most 1))
  (return-if (> total most))
  (write variable.pinned-blocks total)
  (set answer (or status status.pinned))
  (& (write (+ process process.status) answer) (return)))

;; Must come before any change to the number of blocks that a process owns. Gives its status.
(routine unpin (locals process status count)
  (read (+ process process.status))
  (& (set status first) (return-if (not (bits? first status.pinned))))
  (set status (xor status status.pinned))
  (write (+ process process.status) status)
  (read (+ process process.residence))
  (set count (and first residence.resident))
  (read variable.pinned-blocks)
  (& (write variable.pinned-blocks (- first count)) (return)))
