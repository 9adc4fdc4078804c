;;; Swapping a block between the hardware stack and its buffer.
;;;
;;; A hap loses nothing: both ways keep a cursor, a stack address, and move a cell before they look
;;; for a hap. Only the words from the saved sp up are moved, and on the way out only the D-blocks that
;;; are dirty. The collector's dirty flag goes with each D-block, both ways.

;; Gives the stack address at which a logical block starts.
(macro block-start (address index)
  (set address (- -1 index))
  (set address (shl address block-shift)))

;; Gives the first address to move of the block or D-block at `start`, on a cell.
(macro first-in-use (address start saved-sp)
  (set address (and-not saved-sp 1))
  (when (< address start)
    (set address start)))

;; Takes a block and its cell of the block table, and saves what is in it. The owner's stack must not
;; be whole. On return it has lost the block, but the table is left for the caller to change.
(routine evict (locals block owner pending index residence loaded)
  (read (+ owner process.placement))
  (set spbas first)
  (set residence second)
  (set index (shr first block-shift))
  (set index (- index block))
  (set index (- index 1))
  (set index (and index block-mask))
  (when (= pending 0)
    (set swap-out:process owner)
    (& (set swap-out:index index) (call swap-out))
    (set loaded (shr residence residence.loaded.shift))
    (when (> loaded index)
      (set residence (and-not residence residence.loaded))
      (set index (shl index residence.loaded.shift))
      (set residence (or residence index)))
    (assemble-when preemptible-swaps
      (goto-if hap? saved)))
  taken
  (& (write (+ owner process.residence) (- residence 1)) (return))

  ;; The owner keeps the block for now, as one that is yet to be swapped in.
  (assemble-when preemptible-swaps
    saved
    (goto-if (>= swap-out:lowest swap-out:top) taken)
    (write (+ owner process.residence) residence)
    (set block (+2* table.blocks block))
    (& (write (+ block block.pending) (as swap-decided swap-out:lowest)) (goto schedule))))

;; Brings a block's buffer up to date. `spbas` is that of the process. Gives the addresses in use,
;; from `lowest` up to `top`.
;;
;; A D-block's flag is cleared before it is written, so that a store by its owner is never missed. If a
;; hap comes, `buffer.unwritten` says that the rest of that D-block is still owed.
(routine swap-out (locals process index lowest top start end buffer bit unscanned address word)
  (read (+ process process.saved-sp))
  (block-start start index)
  (set top (+ start block-words))
  (first-in-use lowest start first)
  (return-if (>= lowest top))
  (write variable.words-copied 0)
  (set find-buffer:process process)
  (set find-buffer:index index)
  (loop
    (limit 4)
    (call find-buffer)
    (until (/= find-buffer:buffer 0))
    (call add-buffer)
    (give-way))
  (set buffer find-buffer:buffer)
  (assemble-when preemptible-swaps
    (read (+ buffer buffer.unwritten))
    (& (set si first) (goto-if (/= first 0) resume)))

  all-d-blocks
  (set start (and-not lowest (- d-block-words 1)))
  (set bit (extract start d-block-shift 3))
  (set bit (shl 1 bit))
  (set unscanned 0)
  (loop
    (limit 4)
    (set end (+ start d-block-words))
    (unless (zero? (dirty-test start dirty-since-scan))
      (set unscanned (or unscanned bit)))
    (goto-if (zero? (dirty-clear start dirty-since-swap)) clean)
    (probe d-block-written)
    (first-in-use si start lowest)
    (call write-cells)
    (set start end)
    moved-on
    (set bit (shl bit 1))
    (until (= bit 16)))
  (probe block-swapped-out)
  (& (write-cell (+ buffer buffer.unscanned) unscanned zero) (return))

  clean
  (probe d-block-clean)
  (& (set start end) (goto moved-on))

  (assemble-when preemptible-swaps
    resume
    (set end (+ first (- d-block-words 1)))
    (set end (and-not end (- d-block-words 1)))
    (call-if (/= si end) write-cells)
    (& (write (+ buffer buffer.unwritten) 0) (goto all-d-blocks)))

  ;; From si up to `end`.
  write-cells
  (set address (and si (- block-words 1)))
  (set address (+ address buffer))
  (loop
    (limit (/ block-words 2))
    (set word (keep si++))
    (write-cell (+ address buffer.contents) (keep word) si++)
    (assemble-if preemptible-swaps
      (& (set address (+ address 2)) (goto-if hap? stopped))
      (set address (+ address 2)))
    (until (= si end)))
  (return)
  (assemble-when preemptible-swaps
    stopped
    (& (write (+ buffer buffer.unwritten) si) (goto schedule))))

;; Loads a block from the stack address `pending` up. `spbas` is that of the process.
(routine swap-in (locals process index block pending buffer base end address bit)
  (set find-buffer:process process)
  (& (set find-buffer:index index) (call find-buffer))
  (set buffer find-buffer:buffer)
  (set address (and pending (- block-words 1)))
  (set address (untraced (+ address buffer)))
  (& (set di pending) (read (+ address buffer.contents)))
  (set base (and-not pending (- block-words 1)))
  (set end (+ base (- block-words 2)))
  (set block (+2* table.blocks block))
  (& (set address (+ address 2)) (goto first-cell))
  (loop
    (assemble-if preemptible-swaps
      (& (set address (+ address 2)) (goto-if hap? stopped))
      (set address (+ address 2)))
    first-cell
    (limit (/ block-words 2))
    (until (= di end))
    (set di++ (keep first))
    (& (set di++ (keep second)) (read (+ address buffer.contents))))
  (set di++ (keep first))
  (set di++ (keep second))

  ;; The marker uses the buffer's flags until now, so they are read last.
  (probe block-swapped-in)
  (read (+ buffer buffer.unscanned))
  (write (+ block block.pending) 0)
  (set bit 1)
  (loop
    (limit 4)
    (do (dirty-clear base dirty-since-swap))
    (unless (bits? first bit)
      (do (dirty-clear base dirty-since-scan)))
    (set base (+ base d-block-words))
    (set bit (shl bit 1))
    (until (= bit 16)))
  (return)
  (assemble-when preemptible-swaps
    stopped
    (& (write (+ block block.pending) di) (goto schedule))))
