;;; The timers of one priority: a binary tree, in which each is due no later than its children.
;;;
;;; A newcomer goes down the path that the bits of its serial number give, lowest first. So n timers
;;; lie about log2(n) deep, and none lies deeper than 32. Placing one, or filling the hole that one has
;;; left, is a job with a step for each level. The root is right after the first step. The others can
;;; wait: whoever next changes the heap finishes the job first.

(macro heap-of (heap level)
  (set heap (shl level heap-shift))
  (set heap (+ heap table.heaps)))

;; Takes the place of a box in the heap, or 0, and tells the box of it.
(macro refer (box place)
  (unless (= box 0)
    (write (+ box eventbox.referrer) place)))

;; Brings an eventbox a step nearer to lying in the heap of a priority, with the hardware timer set
;; for it if need be. Gives `done` as 0 if there is more to do. It is waiting once it is in a heap.
(routine file-timer (locals box level done heap status serial)
  (& (set mend-heap:lazily 0) (read (+ box eventbox.referrer)))
  (& (set done 0) (goto-if (= first 0) enter))
  (read (+ box eventbox.status))
  (set status (and first status.priority))
  (when (/= status level)
    (& (set unfile-timer:box box) (goto unfile-timer)))
  (goto filed)

  enter
  (heap-of heap level)
  (& (set mend-heap:heap heap) (read (+ heap heap.place)))
  (goto-if (/= first 0) mend-heap)
  (read (+ heap heap.serial))
  (& (set serial (+ first 1)) (write (+ heap heap.serial) (+ first 1)))
  (set status (or level status.eventbox))
  (set status (or status status-waiting))
  (write (+ box eventbox.status) status)
  (write (+ box eventbox.serial) serial)
  (write (+ box eventbox.referrer) heap)
  (read variable.timer-count)
  (write variable.timer-count (+ first 1))
  (set mend-heap:place heap)
  (set mend-heap:newcomer box)
  (set mend-heap:right 0)
  (& (set mend-heap:left serial) (call mend-heap:step))
  (return-if hap?)

  filed
  (set done 1)
  (set note-if-earliest:box box)
  (& (set note-if-earliest:level level) (goto note-if-earliest)))

;; Takes an eventbox out of its heap, or else only brings that nearer: its referrer tells which. The
;; caller sets `mend-heap:lazily`.
(routine unfile-timer (locals box heap)
  (read (+ box eventbox.status))
  (set heap (and first status.priority))
  (heap-of heap heap)
  (read (+ heap heap.place))
  (set mend-heap:heap heap)
  (when (/= first 0)
    (& (set mend-heap:lazily 0) (goto mend-heap)))
  (read (+ box eventbox.referrer))
  (set mend-heap:place first)
  (write (+ box eventbox.referrer) 0)
  (read variable.timer-count)
  (write variable.timer-count (- first 1))
  (& (set mend-heap:newcomer 0) (read (+ box eventbox.link)))
  (set mend-heap:left first)
  (& (set mend-heap:right second) (goto mend-heap:step)))

;; Goes on with the job in hand until it is done or there is a hap; `lazily`, for one step.
(routine mend-heap (locals heap lazily place newcomer left right early late side)
  (read (+ heap heap.place))
  (set place first)
  (& (set newcomer second) (read (+ heap heap.left)))
  (set left first)
  (set right second)

  step
  (goto-if (= newcomer 0) fill-hole)
  (& (set early newcomer) (read place))
  (& (set late first) (goto-if (= first 0) new-leaf))
  (call order)
  (when (= early newcomer)
    (read (+ late eventbox.link))
    (write-cell (+ early eventbox.link) first second)
    (set side (+ early eventbox.link))
    (set right first)
    (refer right side)
    (set side (+ side 1))
    (set right second)
    (refer right side)
    (call take-place))
  (set newcomer late)
  (set side (and left 1))
  (set left (shr left 1))
  go-down
  (set place (+ early eventbox.link))
  (set place (+ place side))
  (goto-if (/= lazily 0) stopped)
  (goto-if (not hap?) step)
  stopped
  (write-cell (+ heap heap.place) place newcomer)
  (& (write-cell (+ heap heap.left) left right) (return))

  new-leaf
  (write-cell (+ early eventbox.link) 0 0)
  (write (+ heap heap.place) 0)
  take-place
  (write place early)
  (& (write (+ early eventbox.referrer) place) (return))

  ;; The earlier child moves up, and leaves the hole on its side.
  fill-hole
  (set early left)
  (& (set late right) (goto-if (= right 0) one-or-none))
  (if (= left 0)
    (call swap)
    (call order))
  promote
  (& (set side 0) (call take-place))
  (when (= early right)
    (set side 1))
  (read (+ early eventbox.link))
  (set left first)
  (set right second)
  (set place (xor side 1))
  (set place (+ place early))
  (set place (+ place eventbox.link))
  (write place late)
  (refer late place)
  (goto go-down)
  one-or-none
  (goto-if (/= left 0) promote)
  (write place 0)
  (& (write (+ heap heap.place) 0) (return))

  ;; Puts `early` and `late` in that order.
  order
  (read (+ early eventbox.era))
  (set side first)
  (& (set q second) (read (+ late eventbox.era)))
  (return-if (< side first))
  (goto-if (> side first) swap)
  (return-if (u< q second))
  (goto-if (u> q second) swap)
  (read (+ early eventbox.serial))
  (& (set side first) (read (+ late eventbox.serial)))
  (return-if (negative? (- side first)))
  swap
  (set side early)
  (set early late)
  (& (set late side) (return)))
