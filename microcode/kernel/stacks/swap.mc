;;; Swapping a block between the hardware stack and its buffer, a D-block at a time.
;;;
;;; A hap abandons the D-block in hand, and nothing else: one that is swapped out has its flag
;;; cleared and is not written again, and one that is swapped in is no longer pending. Only the words
;;; from the saved sp up are moved. The collector's dirty flag goes with each D-block, both ways.

;; Gives the stack address at which a logical block starts.
(macro block-start (address index)
  (set address (- -1 index))
  (set address (shl address block-shift)))

;; Gives the first address to move of the D-block at `start`, on a cell.
(macro first-in-use (address start saved-sp)
  (set address (and-not saved-sp 1))
  (when (< address start)
    (set address start)))

;; Takes a block from its owner, saving what is in it.
(routine evict (locals block owner pending index residence loaded status)
  (read (+2* table.blocks block))
  (set owner first)
  (& (set pending second) (read (+ owner process.placement)))
  (set spbas first)
  (set residence second)
  (set index (shr first block-shift))
  (set index (- index block))
  (set index (- index 1))
  (set index (and index block-mask))
  (when (= pending 0)
    (set swap-out:process owner)
    (& (set swap-out:index index) (call swap-out)))

  (& (set unpin:process owner) (call unpin))
  (set status (and-not unpin:status status.whole))
  (write (+ owner process.status) status)
  (set loaded (shr residence residence.loaded.shift))
  (when (> loaded index)
    (set residence (and-not residence residence.loaded))
    (set index (shl index residence.loaded.shift))
    (set residence (or residence index)))
  (write (+ owner process.residence) (- residence 1))
  (write variable.abandoned 0)
  (& (set vacate:block block) (goto vacate)))

;; Brings a block's buffer up to date. `spbas` is that of the process.
(routine swap-out (locals process index saved-sp start end buffer bit unscanned address word)
  (read (+ process process.saved-sp))
  (block-start start index)
  (set saved-sp first)
  (set end (+ start block-words))
  (return-if (<= end saved-sp))
  (set find-buffer:process process)
  (set find-buffer:index index)
  (loop
    (limit 4)
    (assemble-when preemptible-swaps
      (goto-if hap? schedule))
    (call find-buffer)
    (until (/= find-buffer:buffer 0))
    (& (set add-buffer:place find-buffer:place) (call add-buffer)))
  (set buffer find-buffer:buffer)
  (set unscanned 0)
  (set bit 1)
  (when (& (set end (- saved-sp start)) (> saved-sp start))
    (set bit (shr end d-block-shift))
    (set bit (shl 1 bit))
    (set start (and-not saved-sp (- d-block-words 1))))
  (loop
    (limit 4)
    (set end (+ start d-block-words))
    (unless (zero? (dirty-test start dirty-since-scan))
      (set unscanned (or unscanned bit)))
    (goto-if (zero? (dirty-test start dirty-since-swap)) clean)
    (first-in-use si start saved-sp)
    (set address (and si (- block-words 1)))
    (set address (+ address buffer))
    (loop
      (limit (/ block-words 2))
      (set word (keep si++))
      (write-cell (+ address buffer.contents) (keep word) si++)
      (& (set address (+ address 2)) (give-way))
      (until (= si end)))
    (probe d-block-written)
    (do (dirty-clear start dirty-since-swap))
    (set start end)
    moved-on
    (set bit (shl bit 1))
    (until (= bit 16)))
  (probe block-swapped-out)
  (& (write (+ buffer buffer.unscanned) unscanned) (return))

  clean
  (probe d-block-clean)
  (& (set start end) (goto moved-on)))

;; Loads the pending D-blocks of a block. `spbas` is that of the process.
(routine swap-in (locals process index block pending saved-sp buffer base start end address bit)
  (set find-buffer:process process)
  (& (set find-buffer:index index) (give-way))
  (call find-buffer)
  (set buffer find-buffer:buffer)
  (block-start base index)
  (set block (+2* table.blocks block))
  (loop
    (limit 4)
    (set bit (fbit-low pending))
    (set start (shl bit d-block-shift))
    (set start (+ start base))
    (first-in-use di start saved-sp)
    (set address (- di base))
    (set address (+ address buffer))
    (read (+ address buffer.contents))
    (set end (+ start (- d-block-words 2)))
    (loop
      (limit (/ block-words 2))
      (& (set address (+ address 2)) (give-way))
      (until (= di end))
      (set di++ (keep first))
      (& (set di++ (keep second)) (read (+ address buffer.contents))))
    (set di++ (keep first))
    (set di++ (keep second))
    (do (dirty-clear start dirty-since-swap))
    (set bit (shl 1 bit))
    (& (set pending (xor pending bit)) (write (+ block block.pending) (xor pending bit)))
    (until (= pending 0)))

  ;; The marker uses the buffer's flags until now, so they are read last.
  (probe block-swapped-in)
  (read (+ buffer buffer.unscanned))
  (set bit 1)
  (loop
    (limit 4)
    (unless (bits? first bit)
      (do (dirty-clear base dirty-since-scan)))
    (set base (+ base d-block-words))
    (set bit (shl bit 1))
    (until (= bit 16)))
  (return))
