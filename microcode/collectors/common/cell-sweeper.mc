;;; The cell sweeper. It holds one segment at a time (see storage/cells.mc), clears the marks in it,
;;; and makes each run of unmarked cells a chunk with one write.

(routine sweep-cells (locals done segment summary count)
  (read variable.sweep-cell)
  (goto-if (/= first 0) continue)

  next-segment
  (spend stopped)
  (& (read variable.sweep-frontier) (stop-at-hap stopped))
  (set done 1)
  (& (set segment first) (return-if (= first second)))

  (& (set reclaim-segment:segment segment) (call reclaim-segment))
  (read variable.unswept-segments)
  (when (= first segment)
    (read segment)
    (set summary first)
    (write variable.unswept-segments second)
    (set count (shr summary summary.free.shift))
    (read variable.free-cells)
    (write variable.free-cells (- first count))
    (set count (- count segment-cells))
    (goto-if (= count 0) swept))
  (set count (+ segment segment.words))
  (write-cell variable.sweep-cell count count)
  (write-cell variable.sweep-chunk 0 0)

  continue
  (call sweep-segment)
  (& (set summary sweep-segment:summary) (goto-if (negative? sweep-segment:summary) stopped))
  (write variable.sweep-cell 0)

  swept
  (read variable.sweep-frontier)
  (set offer-segment:segment first)
  (set count (+ first segment-words))
  (write variable.sweep-frontier count)
  (set offer-segment:summary summary)
  (call-if (/= summary 0) offer-segment)
  (goto next-segment)

  stopped
  (& (set done 0) (return)))

;; Takes a segment from the allocator, if that has it. The cells that were not used are unmarked, and
;; are found again.
(routine reclaim-segment (locals segment offset)
  (set offset (- limit 1))
  (when (/= next-chunk 0)
    (set offset next-chunk))
  (set offset (- offset segment))
  (return-if (u>= offset segment-words))
  (set words-skipped (- words-skipped free))
  (set free (as type.cons 0))
  (set limit 0)
  (& (set next-chunk 0) (return)))

;; Gives the summary for the header of the segment at the frontier, or -1 if it stopped early. The
;; flag in the next header ends the last run. The cells from `run` up to `cell` are garbage, `chunk`
;; is the newest chunk, and `words` the size of all so far.
(routine sweep-segment (locals summary cell run chunk words end)
  (read variable.sweep-frontier)
  (set end (+ first segment-words))
  (read variable.sweep-chunk)
  (set chunk first)
  (& (set words second) (read variable.sweep-cell))
  (set run second)
  (& (set cell first) (goto-if (= first second) look))
  (& (read cell) (goto run-begins))

  ;; The car is written back with no stop since it was read, so no store into it is lost.
  look
  (spend stopped-at-cell)
  (& (read cell) (trap-if (= cell end) done))
  (set run cell)
  (& (write cell car) (trap-if (not (flag? car)) run-begins))
  cleared
  (& (set cell (+ cell 2)) (unless-hap look))
  (goto stopped-at-cell)

  run-begins
  (set cell (+ cell 2))

  ;; Here the cell before `cell` has been read, and not yet looked at.
  unmarked
  (assemble-when stress
    (unless (flag? car)
      (set summary (as type.poison cell))
      (write-cell (+ cell -2) summary summary)))
  (& (read cell) (trap-if (flag? car) run-ends))
  (spend stopped)
  (& (set cell (+ cell 2)) (unless-hap unmarked))
  (& (set cell (- cell 2)) (goto stopped))

  run-ends
  (set cell (- cell 2))
  (write-cell run cell chunk)
  (set chunk run)
  (set run (- cell run))
  (set words (+ words run))
  (goto-if (= cell end) done)
  (& (write cell car) (goto cleared))

  stopped-at-cell
  (set run cell)
  stopped
  (write-cell variable.sweep-cell cell run)
  (write-cell variable.sweep-chunk chunk words)
  (& (set summary -1) (return))

  done
  (& (set summary chunk) (return-if (= chunk 0)))
  (set summary (- chunk end))
  (set summary (+ summary segment-words))
  (set words (shl words (- summary.free.shift 1)))
  (& (set summary (or summary words)) (return)))

;; Lists a swept segment, and wakes the stalled processes once there is enough for them. For an urgent
;; one, anything is.
(routine offer-segment (locals segment summary last count)
  (write-cell segment (flagged summary) 0)
  (read variable.swept-segments)
  (set count (shr summary summary.free.shift))
  (set last second)
  (if (= first 0)
    (write-cell variable.swept-segments segment segment)
    (block
      (write (+ last segment.next) segment)
      (write variable.last-swept segment)))
  (read variable.free-cells)
  (& (set count (+ first count)) (write variable.free-cells (+ first count)))
  (read variable.stalled)
  (return-if (= first 0))
  (read (+ variable.reserves reserve.level))
  (& (set count (- count first)) (read variable.cell-slack))
  (if (> count first)
    (block
      (assemble-when collector-is-paced
        (write pacer.fruitless 0))
      (write-cell variable.starving 0 0))
    (block
      (read variable.urgent-stalled)
      (return-if (= first 0))))
  (write variable.urgent-stalled 0)
  (& (set broadcast:queue variable.futile) (goto broadcast)))
