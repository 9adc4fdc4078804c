;;; How many blocks a stack has. It gains one when sp crosses the boundary, and gives back those that
;;; it has left when it waits. Finding a place for a new block is the job of `make-whole`.

(constant one-extent (shl 1 residence.extent.shift))

;; A process is told of overflow at each of the last blocks before half the hardware stack.
(constant handler-blocks 8)

;; A block is given back once sp is this far from the boundary.
(constant surplus-words (+ block-words 32))

;; Gives a dormant process one block, nowhere yet.
(routine open-stack (locals process residence)
  (set residence one-extent)
  (& (write (+ process process.residence) residence) (goto reserve-buffer)))

;; The running process has crossed its boundary. Telling it of trouble is a step of its own: it is
;; still past the boundary then, so it comes here again before its handler runs.
(routine grow-stack (locals room status)
  (set room (sar sbr (- block-shift 1)))
  (set room (+ room block-mask))
  (goto-if (negative? room) abort)
  (read variable.buffer-credit)
  (if-short-of-buffers short-of-memory)
  (goto-if (> room (- (* 2 handler-blocks) 1)) add-block)
  (read (+ current process.status))
  (goto-if (bits? first status.overflowed) add-block)
  (set status (or first status.overflowed))
  (write (+ current process.status) status)
  (set interpose:argument empty)
  (& (set interpose:hook hook.stack-overflow) (goto interpose))

  short-of-memory
  (goto-if (<= first buffers-for-collector) abort)
  (read (+ current process.status))
  (goto-if (bits? first status.warned) add-block)
  (set status (or first status.warned))
  (write (+ current process.status) status)
  (set interpose:argument buffers-request)
  (& (set interpose:hook hook.memory-short) (goto interpose))

  ;; It has used up even the room for its handler. `make-whole` will take back the blocks.
  abort
  (set begin-process:chore room)
  (& (set enter-hook:hook hook.abort) (call call-from-nothing))
  (& (set unpin:process current) (call unpin))
  (set status (and-not unpin:status (or status.whole status.overflowed)))
  (& (write (+ current process.status) status) (return)))

;; Gives a non-zero answer if the running process's stack has passed the point of overflow.
(routine stack-past-limit (locals answer)
  (set answer (sar sbr (- block-shift 1)))
  (set answer (+ answer block-mask))
  (set answer (- answer (- (* 2 handler-blocks) 1)))
  (& (set answer (shr answer 31)) (return)))

;; Gives the running process one more block, and keeps its stackometer and tickets.
(routine add-block (locals status placement residence extent allowed)
  (& (set unpin:process current) (call unpin))
  (set status (and-not unpin:status (or status.whole status.overflowed)))
  (write (+ current process.status) status)
  (read (+ current process.placement))
  (set placement first)
  (set residence (+ second one-extent))
  (set extent (shr residence residence.extent.shift))
  (set extent (and extent residence.extent.max))
  (set allowed (shr placement placement.stackometer.shift))
  (set allowed (and allowed placement.stackometer.max))
  (when (> extent allowed)
    (set placement (and-not placement placement.stackometer))
    (set allowed (shl extent placement.stackometer.shift))
    (set placement (or placement allowed)))
  (write-cell (+ current process.placement) placement residence)

  ;; Priorities from 48, 32 and 16 should need 1, 2 and 4 blocks.
  (& (set allowed (shr priority 4)) (goto-if (zero? (shr priority 4)) reserve-buffer))
  (set allowed (shr 8 allowed))
  (goto-if (<= extent allowed) reserve-buffer)
  (read (+ current process.history))
  (set status (+ first (shl 1 history.tickets.shift)))
  (goto-if (negative? status) reserve-buffer)
  (& (write (+ current process.history) status) (goto reserve-buffer)))

;; Returns if the running process has no block to spare. If it has, drops one and runs the byte
;; code again.
(routine trim-before-retry (locals room)
  (set room (- sp sbr))
  (set room (- room surplus-words))
  (return-if (negative? room))
  (call trim)
  (goto retry))

(routine trim
  (set sbr (+ sbr block-words))
  (set drop-block:process current)
  (fall-into drop-block))

;; Takes the last logical block from a process, which must not be using it.
(routine drop-block (locals process status residence index block)
  (& (set unpin:process process) (call unpin))
  (when (bits? unpin:status status.warned)
    (set status (xor unpin:status status.warned))
    (write (+ process process.status) status))
  (read (+ process process.placement))
  (set residence (- second one-extent))
  (set index (shr residence residence.extent.shift))
  (set index (and index residence.extent.max))
  (look-up-block block first index)
  (when (= first process)
    (set residence (- residence 1))
    (& (set vacate:block block) (call vacate)))
  (set status (shr residence residence.loaded.shift))
  (when (> status index)
    (set residence (- residence one-loaded)))
  (write (+ process process.residence) residence)
  (set find-buffer:process process)
  (& (set find-buffer:index index) (goto release-buffer)))
