;;; What the pacer knows. It watches two supplies, the cells and main memory, and counts both in words.
;;; Times and amounts of the collector's work are in units of 16 cycles. Pairs share a cell.

(constant time-shift 4)

(record supply
  total review-at               ; the words ever taken, modulo 2^32; the total at which to look again
  seen consumed                 ; the total at the last look; taken since this collection began
  (usual 2) (burst 2) (lull 2)  ; windows: the words taken, and the time that the mutators had for it
  free size                     ; free above the reserve at the last look; all that there is
  rate room)                    ; a float: words for each unit of that time; what was last found not to be live

;; These are addresses, as those of `variable` are.
(record pacer
  (others variable.pacer)
  (cells supply.words) (memory supply.words)
  turn turns-to-review          ; the cycles for which to set the alarm
  next-rest rest                ; in cycles; the first is longer once, when the turns change in number
  duty useful                   ; floats: the collector's share, and that less its switches; 0 if it is off
  reviewed-at open-time         ; a cycle; the time that the mutators had since the review before
  offered yield                 ; the useful time of this collection's turns; a float: work for each unit
  stage demand                  ; of the review; a float: the work wanted for each unit of mutators' time
  heap-work doubt               ; of past markings, less that guessed for the stacks; how that has varied
  last-heap-work last-marked-at ; the same of the last; and all that it took
  marked-at sweep-work          ; what this marking took; what the last sweep took
  stack-work start-stack-work   ; guessed for the stacks as they are now, and were as this one began
  expected likely               ; of this marking, for the share; of the next, for the waterline
  to-relief to-next-relief      ; the work until memory comes back in this collection, and in the next
  live-bulk start-bulk          ; see history.mc
  survival sure-survival        ; floats
  pressed turn-count            ; short turns would not do; the turns in a millisecond
  found-before segments-seen    ; the cells' words free or taken as marking ended; steps of the sweep since
  sweep-mask sweep-step         ; see ../sweeping.mc
  sweep-index sweep-pass
  swept-stamp open-reviews      ; the second: see ../collection.mc
  area-holes object-words       ; the words of the areas that are free, and that are not
  last-stack-work               ; guessed for the stacks as the last collection began
  reserve-weight fruitless      ; see reserves.mc
  usual-yield                   ; a float: that of the last collection
  promised budget)              ; the cycles of each millisecond that the collector should have, and has

(assert (= 0 (mod pacer.turn 2)) "the pacer's pairs must share cells")
(assert (<= pacer.words (+ variable.pacer 88)) "the pacer's variables must fit")

;;; Floats. Positive ones compare as integers do.

(constant float-1 #x3f800000)

(macro raise-to (place least)
  (when (< place least)
    (set place least)))

(macro lower-to (place most)
  (when (> place most)
    (set place most)))

;; The collector's work so far in this collection.
(macro read-work (work)
  (read (+ the-collector process.cpu-low))
  (set work (shr first time-shift)))
