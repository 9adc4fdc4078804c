;;; Which blocks have been used of late. Each of four generations has a table with a bit set for every
;;; block not used in it, and a generation ends when a quarter of the blocks have been. A process is
;;; noted once in a generation, so most switches do nothing here.

(constant one-generation (shl 1 status.generation.shift))

;; Gives the address of a word of blocks in the table of some generations ago.
(macro unused-word (address word age)
  (set address (shr usual-status status.generation.shift))
  (set address (- address age))
  (set address (and address 3))
  (set address (+2* address word))
  (set address (+2* address word))
  (set address (+ address table.unused)))

;; Notes the blocks of a whole stack as used. That is only a hint, so what a hap cuts short is left.
(routine note-use (locals process status block left span mask)
  (read variable.generation-use)
  (set span (shr block-mask 2))
  (call-if (> first span) next-generation)
  (& (set span first) (read (+ process process.status)))
  (set status (and-not first status.generation))
  (& (write (+ process process.status) (or status usual-status)) (goto-if hap? schedule))
  (read (+ process process.placement))
  (set block (shr first block-shift))
  (set left (and second residence.resident))
  (write variable.generation-use (+ span left))
  (loop
    (set block (- block 1))
    (set block (and block block-mask))
    (set span (and block 31))
    (set mask (shl 2 span))
    (set mask (- mask 1))
    (when (& (set left (- left span)) (<= left span))
      (set span (- 1 left))
      (set span (shl -1 span))
      (set mask (and mask span)))
    (set note-blocks:word (shr block 5))
    (& (set note-blocks:mask mask) (call note-blocks))
    (set left (- left 1))
    (return-if (<= left 0))
    (& (set block (and-not block 31)) (goto-if hap? schedule))))

(routine note-blocks (locals word mask address)
  (unused-word address word 0)
  (read address)
  (& (write address (and-not first mask)) (return)))

;; Gives the blocks noted in the new one, none, in `first`.
(routine next-generation (locals address end)
  (set usual-status (+ usual-status one-generation))
  (set usual-status (and usual-status status.generation))
  (set usual-status (or usual-status status.whole))
  (write variable.generation-use 0)
  (unused-word address zero 0)
  (set end (+ address 64))
  (loop
    (limit 16)
    (write address -1)
    (set address (+ address 4))
    (until (= address end)))
  (& (set first 0) (return)))

;; Gives a block not used for three generations; after a whole round in vain for two, and then one.
;; It looks at one word of blocks, and goes to `schedule` if that has none. No block is vacant.
(routine find-victim (locals block word misses age bits address)
  (read variable.victim-cursor)
  (& (set word first) (read variable.victim-misses))
  (set misses first)
  (set age (shr misses 4))
  (set age (- 2 age))
  (set bits -1)
  (loop
    (limit 4)
    (until (negative? age))
    (unused-word address word age)
    (read address)
    (set age (- age 1))
    (set bits (and bits first)))
  (when (= bits 0)
    (write variable.victim-misses (+ misses 1))
    (set bits (shr block-mask 5))
    (set word (+ word 1))
    (& (write variable.victim-cursor (and word bits)) (goto schedule)))
  (write variable.victim-misses 0)
  (set bits (fbit-high bits))
  (set block (shl word 5))
  (set block (+ block bits))
  ;; It is noted as used, so that the next search passes it by.
  (assemble-if (or preemptible-swaps pinned-stacks)
    (block
      (set note-blocks:word word)
      (& (set note-blocks:mask (shl 1 bits)) (goto note-blocks)))
    (return)))
