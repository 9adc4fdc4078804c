;;; Tracing, for any marker. A marker's stack holds pointers that it has yet to look at, above an
;;; immediate word that ends them. Nothing is freed while marking, so they stay valid over a pause.

(constant batch-words 128)

;; Marks all that the pointers on the stack lead to through cells; objects go on the grey list.
;; Gives the immediate word that was under them.
(routine drain (locals word)
  next
  (& (set word pop) (goto-if (not (type-below? pop first-leaf-type)) object))
  (& (read word) (trap-if (immediate? word) done))
  (goto-if (drain-must-stop?) interrupted)

  cell
  (& (write word (flagged car)) (trap-if (flag? car) next))
  (push-if-pointer cdr)
  (& (set word car) (goto-if (immediate? car) next))
  (& (read word) (trap-if (not (type-below? word first-leaf-type)) object))
  (goto-if (not (drain-must-stop?)) cell)

  interrupted
  (& (push word) (call pause-or-spill))
  (goto next)

  object
  (goto-if (drain-must-stop?) interrupted)
  (& (read word) (trap-if (< word permanent-end) next))
  (set shade:word word)
  (goto-if (not (same-type? first white)) next)
  (call shade-object)
  (goto next)

  done
  (return))

;; Pushes the pointers in memory from `cursor` up to `end`, both on cells, or until there is a hap.
;; Leaves `cursor` where it stopped.
(routine gather (locals cursor end)
  next
  (& (read cursor) (goto-if (= cursor end) done))
  (& (set cursor (+ cursor 2)) (stop-at-hap stopped))
  (push-if-pointer first)
  (& (push second) (trap-if (immediate? second) next))
  (goto next)
  stopped
  (set cursor (- cursor 2))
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
