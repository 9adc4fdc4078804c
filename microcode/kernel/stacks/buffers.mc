;;; Swap buffers. A buffer is spoken for when a stack gains a block, though taken only when the block
;;; is first swapped out. So running out of memory is an error for the growing process, and the
;;; kernel can always swap.

;; A free buffer starts with these words. The first is of type `free`, and the second is the address
;; of the word that points here.
(record free-buffer next referrer)

;; The levels of credit at which the kernel takes more memory; at which, having failed to, it warns
;; a process; and at which it gives up on one. What is left is for the collector.
(constant buffers-in-hand 96)
(constant buffers-for-warning 64)
(constant buffers-for-collector 48)

;; An urgent process is warned later, and by then the kernel takes memory even from the reserves.
(constant buffers-for-urgent-warning 52)
(constant buffers-from-reserves 58)

;; Jumps if the credit, which is in `first`, is too low for the running process.
(macro if-short-of-buffers (label)
  (when (<= first buffers-for-warning)
    (goto-if (< priority urgent-priority) label)
    (goto-if (<= first buffers-for-urgent-warning) label)))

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

;; Takes the first cell of a free buffer in `first` and `second`, and takes the buffer off the list.
(routine unlist-buffer (locals next referrer)
  (set referrer second)
  (& (set next first) (write referrer first))
  (return-if (= next 0))
  (& (write (+ next free-buffer.referrer) referrer) (return)))

;; Takes a buffer, and hangs it where `find-buffer` has just found one missing.
(routine add-buffer (locals buffer end)
  (read variable.free-buffers)
  (if (& (set buffer (untraced first)) (= first 0))
    (block
      (call take-unused-buffer)
      (set buffer take-unused-buffer:buffer))
    (& (read buffer) (call unlist-buffer)))
  (write find-buffer:place buffer)
  (write-cell (+ buffer buffer.process) find-buffer:process find-buffer:index)
  (set end (+ buffer buffer.process))
  (loop
    ;; An inseparable swap may add a buffer at each of the three levels of the tree.
    (assemble-if preemptible-swaps (limit 9) (limit (* 3 9)))
    (write-cell buffer 0 0)
    (set buffer (+ buffer 2))
    (until (= buffer end)))
  (return))

;; Gives back the credit for a process's last block, and its buffer if it has one.
(routine release-buffer (locals credit list next)
  (call find-buffer)
  (read variable.free-buffers)
  (set credit (+ second 1))
  (when (= find-buffer:buffer 0)
    (& (write variable.buffer-credit credit) (return)))
  (set list variable.free-buffers)
  (& (set next (as type.free first)) (write-cell find-buffer:buffer (as type.free first) list))
  (write find-buffer:place 0)
  (write-cell list (as type.free find-buffer:buffer) credit)
  (return-if (= next 0))
  (& (write (+ next free-buffer.referrer) find-buffer:buffer) (return)))
