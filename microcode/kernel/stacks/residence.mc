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
  (set placement (and-not second (or placement.bottom placement-quarrels)))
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
;; from what the tables then say. The first check comes sooner than a byte code could have run, and
;; every try records some progress before the next.
(routine make-whole (locals process saved-sp placement residence extent index block pending start)
  (probe swapping)
  (assemble-if preemptible-swaps
    (& (read (+ process process.saved-sp)) (give-way))
    (read (+ process process.saved-sp)))
  (& (set saved-sp first) (read (+ process process.placement)))
  (set placement first)
  (set residence second)
  (set extent (and residence residence.extent))
  (set index (+ saved-sp extent))
  (set index (- index (+ surplus-words stack-margin)))
  (unless (negative? index)
    (& (set drop-block:process process) (call drop-block))
    (goto schedule))
  (assemble-when preemptible-swaps
    (read variable.mover))
  (set extent (shr extent residence.extent.shift))
  (set index (shr residence residence.loaded.shift))
  (assemble-when preemptible-swaps
    (& (set move-stack:process process) (goto-if (= first process) move-stack)))
  (goto-if (= index extent) whole)
  (unless (bits? residence residence.resident)
    (unless (bits? placement placement.chosen)
      (& (set choose-place:process process) (call choose-place))
      (set placement set-bottom:placement)
      (assemble-when preemptible-swaps
        (set placement (or placement placement.chosen))
        (& (write (+ process process.placement) placement) (goto-if hap? schedule)))))

  (look-up-block block placement index)
  (set pending second)
  (& (set make-way:owner first) (goto-if (= first process) owned))
  (when (/= first 0)
    (set make-way:process process)
    (set make-way:block block)
    (& (set make-way:pending pending) (call make-way)))

  ;; The block is claimed with no hap check, or a more urgent process might take every one freed.
  (block-start start index)
  (first-in-use pending start saved-sp)
  (set start (+ start block-words))
  (when (>= pending start)
    (set pending 0))
  (set residence (+ residence 1))
  (set placement (and-not placement placement.chosen))
  (write-cell (+ process process.placement) placement residence)
  (if (= make-way:owner 0)
    (block
      (set change-owner:block block)
      (set change-owner:pending pending)
      (& (set change-owner:owner process) (call change-owner)))
    (block
      (set start (+2* table.blocks block))
      (write-cell start process pending)))
  (assemble-when preemptible-swaps
    (goto-if (= pending 0) loaded)
    (goto-if hap? note-claim))

  owned
  (when (/= pending 0)
    (set swap-in:process process)
    (set swap-in:index index)
    (set swap-in:block block)
    (set swap-in:pending pending)
    (& (set spbas placement) (call swap-in)))
  loaded
  (set residence (+ residence one-loaded))
  (write (+ process process.residence) residence)
  (set index (+ index 1))
  (when (/= index extent)
    (goto-if (not hap?) make-whole)
    (goto schedule))

  ;; Its generation is made stale, so that its blocks are noted as used when it runs.
  whole
  (assemble-when preemptible-swaps
    (when (bits? placement placement.moved)
      (set placement (xor placement placement.moved))
      (write (+ process process.placement) placement)))
  (read (+ process process.status))
  (set index (xor usual-status status.generation))
  (set extent (and-not first status.generation))
  (& (write (+ process process.status) (or extent index)) (goto-if hap? schedule))
  (goto run-first:stale)

  ;; Where haps come this fast, the block must not look unused until the stack runs.
  (assemble-when preemptible-swaps
    note-claim
    (set note-blocks:word (shr block 5))
    (& (set note-blocks:mask (shl 1 block)) (call note-blocks))
    (goto schedule)))

;; Sets the bottom of an absent stack: where it has room to grow if possible, failing that in any
;; vacant block, and failing that in one not used of late.
(routine choose-place (locals process)
  (set set-bottom:process process)
  (when (/= vacant-words 0)
    (call find-vacant-place)
    (& (set set-bottom:block find-room:block) (goto set-bottom)))
  (call find-victim)
  (& (set set-bottom:block find-victim:block) (goto set-bottom)))
