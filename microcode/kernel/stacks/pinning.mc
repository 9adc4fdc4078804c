;;; Which stacks stay resident. An urgent process with a small stack is pinned when first in danger,
;;; if the pins of its priority and above then hold no more than an eighth of the blocks. That is
;;; asked again at every threat, so a pin yields to more urgent ones that came later.
;;;
;;; Invariant: a pinned stack is whole, and is counted in `variable.pins` under its priority.

(constant small-stack-blocks 3)
(constant pins-by-priority (- variable.pins urgent-priority))

;; Gives a non-zero answer if a process is to keep its place, and pins it if so. Otherwise any pin
;; that it has stays counted until `unseat`.
(routine pin (locals process answer status blocks place count total address)
  (read (+ process process.status))
  (set answer 0)
  (& (set status first) (return-if (not (bits? first status.whole))))
  (set place (and status status.priority))
  (return-if (< place urgent-priority))
  (read (+ process process.residence))
  (set place (+ place pins-by-priority))
  (& (set blocks (and first residence.resident)) (read place))
  (return-if (> blocks small-stack-blocks))
  (set count first)
  (unless (bits? status status.pinned)
    (set count (+ count blocks)))
  (set total count)
  (unless (bits? place 1)
    (set total (+ total second)))
  (set address (or place 1))
  (set blocks (+ pins-by-priority (- priority-count 1)))
  (loop
    (limit 8)
    (until (= address blocks))
    (& (set address (+ address 2)) (read (+ address 1)))
    (set total (+ total first))
    (set total (+ total second)))

  ;; Among equals, one that has run of late may overdraw by a quarter, and one that waits for events
  ;; by half. The idle ones are then over the budget, and give way.
  (read (+ process process.link))
  (set blocks (shr block-mask 5))
  (set blocks (+ blocks 1))
  (set address (xor status usual-status))
  (set address (and address status.generation))
  (when (= address 0)
    (set total (- total blocks)))
  (set address (- first table.event-waiters))
  (goto-if (u< address (* 2 priority-count)) waits-for-events)
  (goto-if (= first variable.watcher) waits-for-events)
  judge
  (set blocks (shl blocks 2))
  (return-if (> total blocks))
  (write place count)
  (set answer (or status status.pinned))
  (& (write (+ process process.status) answer) (return))

  waits-for-events
  (set total (- total blocks))
  (& (set total (- total blocks)) (goto judge)))

;; Must come before any change to the priority of a process, or to the blocks that it owns. Gives
;; its status.
(routine unpin (locals process status place blocks)
  (read (+ process process.status))
  status-in-first
  (& (set status first) (return-if (not (bits? first status.pinned))))
  (read (+ process process.residence))
  (set status (xor status status.pinned))
  (set place (and status status.priority))
  (set place (+ place pins-by-priority))
  (& (set blocks (and first residence.resident)) (read place))
  (write place (- first blocks))
  (& (write (+ process process.status) status) (return)))

;; Moves a pinned process out of an intruder's way, to the first row of blocks above the intruder
;; that are not pinned. There is one, since so few are. A hap counts as a try at `make-way:block`.
(routine shelter (locals process intruder block wanted found)
  (goto-if hap? abandon-transfer)
  (read (+ process process.residence))
  (set wanted (and first residence.resident))
  (read (+ intruder process.placement))
  (set block (shr first block-shift))
  (set found 0)
  (loop
    (& (set block (and block block-mask)) (goto-if hap? abandon-transfer))
    (read (+2* table.blocks block))
    (set found (+ found 1))
    (when (/= first 0)
      (& (set pin:process first) (call pin))
      (goto-if (= pin:answer 0) clear)
      (set found 0))
    (until (= found wanted))
    (set block (+ block 1)))
  (set transfer:process process)
  (& (set transfer:block block) (goto-if hap? abandon-transfer))
  (goto transfer)

  clear
  (& (set unseat:process pin:process) (goto-if hap? abandon-transfer))
  (& (set unseat:rival intruder) (call unseat))
  (& (set empty-block:block block) (goto empty-block)))
