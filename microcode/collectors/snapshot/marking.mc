;;; Marking, a cell at a time, and the barrier that keeps the snapshot.
;;;
;;; Invariant: all that was reachable when the collection began is marked, or can be reached from
;;; something grey, or from a part of a stack not yet scanned, by pointers that were there then.
;;; All that is new is marked.

;; The ROM and the top level are objects like any other here: the barrier covers them.
(routine shade-roots (locals process)
  (read (+ rom-base rom.roots))
  (write-cell variable.scan-cursor first second)
  (set process table.top-level)
  (write (+ process object.grey) 0)
  (& (write variable.grey process) (return)))

;; Only a place for the byte codes to name the object that they store in.
(routine stored (locals object)
  (dispatch))

(routine mark-step (locals cell tail object)
  (call scan-stacks)
  next
  (spend stopped)
  (& (read variable.post-top) (stop-at-hap stopped))
  (& (set cell (- first 1)) (goto-if (negative? (- first 1)) nothing-posted))
  (read (+ cell table.post))
  (write variable.post-top cell)
  (set cell first)

  trace
  (read cell)
  both
  (set tail cdr)
  (& (set shade:word car) (call-if (not (immediate? car)) shade))
  (& (set shade:word tail) (call-if (not (immediate? tail)) shade))
  (goto next)

  nothing-posted
  (& (set object second) (read variable.scan-cursor))
  (when (& (set cell first) (/= first second))
    (& (write variable.scan-cursor (+ cell 2)) (goto trace)))
  (when (& (read object) (/= object 0))
    (write variable.grey second)
    (set tail (+ object first))
    (set cell (+ object object.words))
    (& (write-cell variable.scan-cursor cell tail) (goto next)))

  ;; Cells that the post had no room for.
  (read variable.rescan-cursor)
  (when (& (set cell first) (< first second))
    (read cell)
    (write variable.rescan-cursor (+ cell 2))
    (goto-if (flag? car) both)
    (goto next))
  (read variable.dropped-low)
  (when (/= second 0)
    (set tail (+ second 2))
    (& (write-cell variable.rescan-cursor first tail) (call forget-dropped))
    (goto next))

  (call mark-defined-symbols)
  (return-if (= mark-defined-symbols:done 0))
  (read variable.grey)
  (goto-if (/= first 0) next)

  ;; If only stacks are left, the rest of this step is not owed.
  (& (set budget 0) (read variable.table-front))
  (& (set cell first) (read variable.pid-limit))
  (return-if (< cell first))
  (& (set rest-until:signal hap.marked) (goto rest-until))

  stopped
  (return))
