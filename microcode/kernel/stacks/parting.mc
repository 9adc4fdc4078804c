;;; Parting two stacks that keep taking blocks from each other, as they do when one runs
;;; periodically. Otherwise the other might never be whole.
;;;
;;; One of them becomes the mover: before it runs again it gives up all its blocks, and starts afresh
;;; above the other. It does so at its own priority, so the other cannot undo the work. There is one
;;; mover at a time; a stack that is left half moved is merely wane.

(constant one-setback (shl 1 placement.setbacks.shift))

;; Ends `unseat`. Returns unless this has happened too often.
(routine count-setback (locals placement)
  (read (+ unseat:process process.placement))
  (set placement (+ first one-setback))
  (set placement (and placement placement.setbacks))
  (set first (and-not first placement.setbacks))
  (write (+ unseat:process process.placement) (or first placement))
  (return-if (/= placement 0))
  (set choose-mover:owner unseat:process)
  (& (set choose-mover:intruder unseat:rival) (call choose-mover))
  (goto start-move))

;; Ends `make-way`, when haps come too fast to transfer a pinned stack. It loses its place only to an
;; intruder that is dearer to move.
(assemble-when pinned-stacks
  (routine part-or-swap
    (set choose-mover:owner make-way:owner)
    (& (set choose-mover:intruder make-way:process) (call choose-mover))
    (set make-way:tries swap-decided)
    (goto-if (= start-move:process make-way:owner) make-way:note-tries)
    (set make-way:block (+2* table.blocks make-way:block))
    (& (write (+ make-way:block block.pending) (untraced make-way:pending)) (goto start-move))))

;; A stack weighs its blocks and half its priority.
(macro weigh (weight process)
  (read (+ process process.status))
  (set weight (and first status.priority))
  (& (set weight (shr weight 1)) (read (+ process process.residence)))
  (set first (shr first residence.extent.shift))
  (set first (and first residence.extent.max))
  (set weight (+ weight first)))

;; Sets the arguments of `start-move`. The lighter moves, but an intruder only once until it is whole.
(routine choose-mover (locals owner intruder difference weight)
  (weigh difference owner)
  (weigh weight intruder)
  (set start-move:process owner)
  (set start-move:other intruder)
  (return-if (bits? second placement.moved))
  (return-if (> weight difference))
  (set start-move:process intruder)
  (& (set start-move:other owner) (return)))

;; The stack of the process must not be whole.
(routine start-move (locals process other)
  (probe stacks-parted)
  (read (+ other process.placement))
  (write-cell variable.mover process zero)
  (& (write-cell variable.neighbour-placement first second) (goto schedule)))

;; A step of `make-whole` for the mover: gives up a block, or when none is left takes the new place.
(routine move-stack (locals process index block extent gap)
  (& (set index second) (read (+ process process.placement)))
  (goto-if (not (bits? second residence.resident)) arrive)
  (look-up-block block first index)
  (when (= first process)
    (set evict:owner process)
    (set evict:pending second)
    (& (set evict:block block) (call evict))
    (& (set vacate:block block) (call vacate))
    (goto schedule))
  (& (write variable.blocks-moved (+ index 1)) (goto schedule))

  ;; From a sixteenth to nine sixteenths of the blocks that neither has are left between them. The clock
  ;; chooses, so that several movers do not all land in one place.
  arrive
  (set extent (shr second residence.extent.shift))
  (set extent (and extent residence.extent.max))
  (read variable.neighbour-placement)
  (set gap (shr second residence.extent.shift))
  (set gap (and gap residence.extent.max))
  (set gap (- block-mask gap))
  (set gap (- gap extent))
  (set block (untraced (mash cycles 127)))
  (set block (+ block 16))
  (set gap (* gap block))
  (set gap (sar gap 8))
  (set block (shr first block-shift))
  (set block (+ block extent))
  (set set-bottom:block (+ block gap))
  (write variable.mover 0)
  settle
  (& (set set-bottom:process process) (call set-bottom))
  (set block (or set-bottom:placement (or placement.chosen placement.moved)))
  (& (write (+ process process.placement) block) (goto schedule)))
