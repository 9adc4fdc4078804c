;;; Swap buffers. A buffer is spoken for when a stack gains a block, though taken only when the block
;;; is first swapped out. So running out of memory is an error for the growing process, and the
;;; kernel can always swap.

;; A run of free buffers starts with these words.
(record run next count)

(constant buffers-per-region 32)
(constant buffer-region-size (+ region-overhead (* buffers-per-region buffer.words)))
(constant buffers-request (shl (- buffer-region-size region-overhead) request.size.shift))

;; The levels of credit at which the kernel takes more memory; at which, having failed to, it warns
;; a process; and at which it gives up on one. What is left is for the collector.
(constant buffers-in-hand 96)
(constant buffers-for-warning 64)
(constant buffers-for-collector 48)

(routine replenish-buffers (locals run credit)
  (set hap-clear hap.buffers)
  (set take-region:size buffer-region-size)
  (call take-region)
  (goto-if (= take-region:region 0) schedule)
  (read variable.free-buffers)
  (set run (+ take-region:region region.words))
  (set credit (+ second buffers-per-region))
  (write-cell run first buffers-per-region)
  (write-cell variable.free-buffers run credit)
  (goto-if (> credit buffers-in-hand) schedule)
  (& (set hap hap.buffers) (goto schedule)))

(routine reserve-buffer
  (read variable.buffer-credit)
  (write variable.buffer-credit (- first 1))
  (return-if (> first buffers-in-hand))
  (& (set hap hap.buffers) (return)))

;; Gives the buffer of a process's logical block, and the address of the word that points to it.
;; If the buffer is 0, that word is the first one missing on the way there.
(routine find-buffer (locals process index buffer place)
  (& (set place (+ process process.swap)) (read (+ process process.swap)))
  (& (set buffer first) (return-if (= first 0)))
  (return-if (= index 0))
  (unless (& (set place (shr index 4)) (zero? (shr index 4)))
    (& (set place (+ buffer place)) (read (+ buffer place)))
    (& (set buffer first) (return-if (= first 0))))
  (set place (and index 15))
  (& (set place (+ buffer place)) (read (+ buffer place)))
  (& (set buffer first) (return)))

;; Takes a buffer and hangs it at `place`.
(routine add-buffer (locals place buffer next count)
  (read variable.free-buffers)
  (& (set buffer first) (read first))
  (set next first)
  (unless (& (set count (- second 1)) (zero? (- second 1)))
    (set next (+ buffer buffer.words))
    (write-cell next first count))
  (write variable.free-buffers next)
  (write place buffer)
  (set next (+ buffer buffer.unscanned))
  (loop
    ;; An inseparable swap may add a buffer at each of the three levels of the tree.
    (assemble-if preemptible-swaps (limit 8) (limit (* 3 8)))
    (write-cell buffer 0 0)
    (set buffer (+ buffer 2))
    (until (= buffer next)))
  (return))

;; Gives back the credit for a process's last block, and its buffer if it has one.
(routine release-buffer (locals credit)
  (call find-buffer)
  (read variable.free-buffers)
  (set credit (+ second 1))
  (when (= find-buffer:buffer 0)
    (& (write variable.buffer-credit credit) (return)))
  (write-cell find-buffer:buffer first 1)
  (write find-buffer:place 0)
  (& (write-cell variable.free-buffers find-buffer:buffer credit) (return)))
