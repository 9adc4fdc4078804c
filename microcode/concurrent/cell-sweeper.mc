;;; The cell sweeper. It holds one segment at a time (see storage/cells.mc), clears the marks in it,
;;; and makes each run of unmarked cells a chunk with one write.

(routine cell-sweeper (locals segment summary count)
  (loop
    (call-if hap? pause)
    (read variable.sweep-frontier)
    (& (set segment first) (goto-if (= first second) end-sweeper))

    ;; The cells that the allocator or the list had not used are unmarked, and are found again.
    (set count (- limit segment))
    (set count (- count 1))
    (when (u< count segment-words)
      (set free (as type.cons 0))
      (set limit 0)
      (set next-chunk 0))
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
    (& (set sweep-segment:segment segment) (call sweep-segment))
    (set summary sweep-segment:summary)

    swept
    (read variable.sweep-frontier)
    (set segment first)
    (set count (+ segment segment-words))
    (write variable.sweep-frontier count)
    (set offer-segment:segment segment)
    (set offer-segment:summary summary)
    (call-if (/= summary 0) offer-segment)))

;; Gives the summary for a segment's header. The flag in the next header ends the last run.
(routine sweep-segment (locals segment summary cell run chunk words end)
  (set end (+ segment segment-words))
  (set cell (+ segment segment.words))
  (set chunk 0)
  (set words 0)

  look
  (read cell)
  (& (set run cell) (goto-if (flag? car) marked))
  (set cell (+ cell 2))

  ;; Here the cell before `cell` has been read, and those from `run` up to that one are garbage.
  unmarked
  (assemble-when stress
    (unless (flag? car)
      (set summary (as type.poison cell))
      (write-cell (+ cell -2) summary summary)))
  (& (read cell) (trap-if (flag? car) run-ends))
  (& (set cell (+ cell 2)) (goto-if (not hap?) unmarked))
  (call pause-sweep)
  (& (read (+ cell -2)) (goto unmarked))

  run-ends
  (set cell (- cell 2))
  (write-cell run cell chunk)
  (set chunk run)
  (set run (- cell run))
  (set words (+ words run))

  ;; The car is written back with no pause since it was read, so no store into it is lost.
  marked
  (goto-if (= cell end) done)
  (write cell car)
  (& (set cell (+ cell 2)) (goto-if (not hap?) look))
  (call pause-sweep)
  (goto look)

  done
  (& (set summary chunk) (return-if (= chunk 0)))
  (set summary (- chunk end))
  (set summary (+ summary segment-words))
  (set words (shl words (- summary.free.shift 1)))
  (& (set summary (or summary words)) (return))

  pause-sweep
  (push cell)
  (push run)
  (push chunk)
  (push words)
  (& (push end) (call pause))
  (set end pop)
  (set words pop)
  (set chunk pop)
  (set run pop)
  (& (set cell pop) (return)))

;; Lists a swept segment, and wakes the stalled processes once there is enough for them.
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
  (read variable.cell-slack)
  (return-if (<= count first))
  (write variable.starving 0)
  (& (set broadcast:queue variable.futile) (goto broadcast)))
