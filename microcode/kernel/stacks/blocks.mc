;;; The physical blocks of the hardware stack: who owns each, and which are vacant.

;; Gives the physical block of a process's logical block, and reads its cell of the block table.
;; `placement` is a register or `first`.
(macro look-up-block (block placement index)
  (set block (shr placement block-shift))
  (set block (- block index))
  (set block (- block 1))
  (set block (and block block-mask))
  (read (+2* table.blocks block)))

;; Changes a block from vacant to owned, or back.
(routine change-owner (locals block owner pending word address bits run)
  (set address (+2* table.blocks block))
  (write-cell address owner pending)
  (set word (shr block 5))
  (set bits (shl 1 block))
  (set address (+ word table.vacancy))
  (set word (shl 1 word))
  (read address)
  (set vacant-words (or vacant-words word))
  (& (set bits (xor first bits)) (write address (xor first bits)))
  (when (= bits 0)
    (set vacant-words (xor vacant-words word)))
  (set run (shr bits 1))
  (set bits (and bits run))
  (set run (shr bits 2))
  (set roomy-words (or roomy-words word))
  (return-if (bits? bits run))
  (& (set roomy-words (xor roomy-words word)) (return)))

(routine vacate (locals block)
  (set change-owner:block block)
  (set change-owner:owner 0)
  (& (set change-owner:pending 0) (goto change-owner)))

;; Gives the highest of the first four vacant blocks in a row. There must be such a row.
(routine find-room (locals block word bits run)
  (set word (fbit-low roomy-words))
  (read (+ word table.vacancy))
  (set word (shl word 5))
  (set run (shr first 1))
  (set bits (and first run))
  (set run (shr bits 2))
  (set bits (and bits run))
  (set block (fbit-low bits))
  (set block (+ block word))
  (& (set block (+ block 3)) (return)))

;; Gives the same if it can, and if not the highest of some vacant blocks. There must be one.
(routine find-vacant-place (locals word)
  (goto-if (/= roomy-words 0) find-room)
  (set word (fbit-low vacant-words))
  (read (+ word table.vacancy))
  (set word (shl word 5))
  (set find-room:block (fbit-high first))
  (& (set find-room:block (+ find-room:block word)) (return)))

;; What a stack forgets when it takes a new place.
(constant placement-quarrels (or placement.chosen placement.setbacks))

;; Makes a block the bottom of a process's stack, and gives the new placement.
(routine set-bottom (locals process block placement)
  (read (+ process process.placement))
  (set block (+ block 1))
  (set block (and block block-mask))
  (set block (shl block placement.bottom.shift))
  (set placement (and-not first (or placement.bottom placement-quarrels)))
  (set placement (or placement block))
  (& (write (+ process process.placement) placement) (return)))
