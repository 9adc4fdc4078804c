;;; What is done about a block that is in a process's way.
;;;
;;; The tag of the block's `pending` word counts the transfers that haps have cut short, and then
;;; records the decision to swap, so that no try starts from nothing.

(constant transfer-tries 3)
(constant pinned-transfer-tries 8)
(constant transfer-given-up (+ pinned-transfer-tries 1))
(constant swap-decided (+ pinned-transfer-tries 2))

;; Takes the process, the block and its cell of the block table. A transfer is quicker than a swap, so
;; it moves either stack that is small, if there is room, and goes on to `schedule`. It returns if it
;; swapped the block out instead, and the caller must then give the block its new owner.
(routine make-way (locals process block owner pending tries)
  (set tries (untraced (tag-of pending (- type-count 1))))
  (goto-if (= tries swap-decided) swap)
  (assemble-when (and pinned-stacks preemptible-swaps)
    (goto-if (= tries transfer-given-up) part-or-swap))
  (assemble-when pinned-stacks
    (& (set pin:process owner) (call pin))
    (goto-if (/= pin:answer 0) pinned))
  (when (/= roomy-words 0)
    (when (< tries transfer-tries)
      (assemble-when preemptible-swaps
        (goto-if hap? abandon-transfer))
      (& (set transfer-if-small:process owner) (call transfer-if-small))
      (& (set transfer-if-small:process process) (call transfer-if-small))))
  (assemble-when preemptible-swaps
    (& (set tries swap-decided) (goto-if hap? note-tries)))
  swap
  (read (+ owner process.status))
  (when (bits? first status.whole)
    (set unseat:process owner)
    (& (set unseat:rival process) (call unseat))
    (assemble-when preemptible-swaps
      (& (set tries swap-decided) (goto-if hap? note-tries))))
  (set evict:owner owner)
  (set evict:pending pending)
  (& (set evict:block block) (goto evict))

  (assemble-when pinned-stacks
    pinned
    (read (+ process process.placement))
    ;; A stack with no block yet takes another place; a mover takes the next that is clear of this one.
    (unless (bits? second residence.resident)
      (assemble-when preemptible-swaps
        (when (bits? first placement.moved)
          (set tries (shr second residence.extent.shift))
          (set set-bottom:block (+ block tries))
          (& (set move-stack:process process) (goto move-stack:settle))))
      (set tries (and-not first placement.chosen))
      (& (write (+ process process.placement) tries) (goto schedule)))
    (set shelter:process owner)
    (set shelter:intruder process)
    (goto-if (< tries pinned-transfer-tries) shelter)
    (assemble-if preemptible-swaps
      (& (set tries transfer-given-up) (goto note-tries))
      (goto swap)))

  note-tries
  (set block (+2* table.blocks block))
  (& (write (+ block block.pending) (with-tag tries pending)) (goto schedule)))

(routine abandon-transfer
  (& (set make-way:tries (+ make-way:tries 1)) (goto make-way:note-tries)))

;; Must come before a block is taken from a process. Its stack is then not whole, so it cannot run
;; without passing `make-whole`. The rival is the process that is to run.
(routine unseat (locals process rival status)
  (& (set unpin:process process) (call unpin))
  (return-if (not (bits? unpin:status status.whole)))
  (set status (xor unpin:status status.whole))
  (assemble-if preemptible-swaps
    (& (write (+ process process.status) status) (goto count-setback))
    (& (write (+ process process.status) status) (return))))

;; Swaps a block out and leaves it vacant. Its owner's stack must not be whole.
(routine empty-block (locals block)
  (give-way)
  (read (+2* table.blocks block))
  (set evict:owner first)
  (set evict:pending second)
  (& (set evict:block block) (call evict))
  (& (set vacate:block block) (call vacate))
  (goto schedule))
