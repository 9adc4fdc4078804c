;;; Tracing, for any marker. A marker's stack holds pointers that it has yet to look at, above an
;;; immediate word that ends them. Nothing is freed while marking, so they stay valid over a pause.

(constant batch-words 128)

;; Marks all that the pointers on the stack lead to through cells; objects go on the grey list.
;; Gives the immediate word that was under them.
(routine drain (locals word segment)
  next
  (& (set word pop) (read pop) (goto-if (not (type-below? pop first-leaf-type)) object))
  (return-if (immediate? word))
  read
  (goto-if (drain-must-stop?) interrupted)

  ;; The four cycles that the write takes are used to choose the next cell.
  cell
  (& (write word (flagged car)) (trap-if (flag? car) next))
  (assemble-when collector-is-paced
    (set segment (shr word segment-shift))
    (call-if (/= segment noted-segment) note-segment))
  (& (set word cdr) (goto-if (not (immediate? car)) branch))
  (goto-if (immediate? word) next)
  (& (read word) (goto-if (not (type-below? word first-leaf-type)) object))
  (goto-if (not (drain-must-stop?)) cell)

  interrupted
  (& (push word) (call pause-or-spill))
  (goto next)

  branch
  (push-if-pointer word)
  (& (set word car) (read car) (goto-if (type-below? car first-leaf-type) read))

  object
  (goto-if (drain-must-stop?) interrupted)
  (goto-if (not (same-type? first white)) next)
  (& (set shade:word word) (call shade-object))
  (goto next)

  (assemble-when collector-is-paced
    note-segment
    (set noted-segment segment)
    (set segment (+ segment table.segments))
    (& (write segment segment-has-marks) (return))))

;; Pushes the pointers of the cell that was read last, and starts to read another.
(macro gather-cell (word next)
  (push-if-pointer first)
  (& (set word second) (read next))
  (push-if-pointer word))

;; Pushes the pointers in memory from `cursor` up to `end`, both on cells, or until there is a hap.
;; Leaves `cursor` where it stopped. It takes four cells at a time while it can, and reads each while it
;; is still busy with the last.
(routine gather (locals cursor end last word)
  (& (set last (- end 8)) (read cursor))
  (loop
    (while (<= cursor last))
    (gather-cell word (+ cursor 2))
    (gather-cell word (+ cursor 4))
    (gather-cell word (+ cursor 6))
    (push-if-pointer first)
    (& (set word second) (read (+ cursor 8)))
    (& (set cursor (+ cursor 8)) (stop-at-hap stopped))
    (push-if-pointer word))
  (loop
    (return-if (= cursor end))
    (gather-cell word (+ cursor 2))
    (& (set cursor (+ cursor 2)) (stop-at-hap done)))
  stopped
  (push-if-pointer word)
  done
  (return))

;; Marks from every word of memory from `cursor` up to `end`, both untraced.
(routine scan-range (locals cursor end)
  (push end)
  (loop
    (& (push cursor) (pause-at-hap))
    (set gather:cursor (stack 0))
    (set gather:end (+ gather:cursor batch-words))
    (when (> gather:end (stack 1))
      (set gather:end (stack 1)))
    (& (set di sp) (call gather))
    (& (set (di 0) gather:cursor) (call drain))
    (until (& (set cursor drain:word) (= drain:word (stack 0)))))
  (& (set sp (+ sp 1)) (return)))

;; Traces grey objects, posted cells and dropped ones until there are none. It does not pause between
;; finding that and returning.
(routine trace-grey (locals object count)
  (loop
    (pause-at-hap)
    (read variable.post-top)
    (& (set object second) (goto-if (/= second 0) grey))
    (& (set count first) (goto-if (/= first 0) posted))
    (read variable.dropped-low)
    (return-if (= second 0))
    (call trace-dropped)
    (goto again)

    grey
    (read object)
    (set scan-range:cursor (+ object object.words))
    (set scan-range:end (+ object first))
    (& (write variable.grey second) (call scan-range))
    (goto again)

    posted
    (read (+ count (- table.post 1)))
    (write variable.post-top (- count 1))
    (& (set object first) (call trace-cell))
    again)

  trace-cell
  (& (read object) (push 0))
  (push-if-pointer cdr)
  (& (push car) (trap-if (immediate? car) drain))
  (goto drain))

;; Traces from every marked cell in the range that is in `first` and `second`.
(routine trace-dropped (locals cell)
  (push second)
  (& (set cell first) (call forget-dropped))
  (loop
    (& (push cell) (pause-at-hap))
    (set cell pop)
    (read cell)
    (when (flag? car)
      (push cell)
      (push-if-pointer cdr)
      (push-if-pointer car)
      (call drain)
      (set cell drain:word))
    (until (= cell (stack 0)))
    (set cell (+ cell 2)))
  (& (set sp (+ sp 1)) (return)))
