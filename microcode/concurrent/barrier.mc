;;; The write barrier, chosen by the phase bits of psw. While marking, a pointer stored in the heap
;;; is shaded: marked, and left for a marker to trace. Stores on a stack need none, since they set
;;; its dirty flags.

;; Called after a store, with the word in `shade:word`.
(routine phase-barrier
  (table by-phase 4
    (phase.mark (goto marking))
    (else (return)))
  marking
  (assemble-if write-barrier (goto shade) (return)))

;; Ends a byte code that has stored acc in an object. A symbol that is given a value must stay
;; interned, even if the marker has already passed it over, so it is shaded too.
(routine stored (locals object)
  (table by-phase 4
    (phase.mark (& (set shade:word acc) (goto marking)))
    (else (dispatch)))
  marking
  (call phase-barrier:marking)
  (& (goto-if (type? object type.symbol) symbol) (dispatch))
  symbol
  (& (set shade:word object) (call phase-barrier:marking))
  (dispatch))

;; Ends a byte code that has stored acc in a cell while marking; its old car is in `first`. An
;; unmarked cell needs nothing: if it lives, a marker has yet to read it.
(routine stored-in-cell (locals cell)
  (goto-if (flag? first) marked)
  (& (goto-if (< cell permanent-end) marked) (dispatch))
  marked
  (& (set shade:word acc) (call phase-barrier:marking))
  (dispatch))

(routine shade (locals word count slot)
  (return-if (immediate? word))
  (read word)
  (goto-if (not (type-below? word first-leaf-type)) shade-object)
  (return-if (flag? car))
  (write word (flagged car))
  (when (immediate? car)
    (return-if (immediate? cdr)))
  (read variable.post-top)
  (set slot post-entries)
  (& (set count first) (goto-if (>= first slot) dropped))
  (set slot (+ count table.post))
  (write slot (untraced word))
  (& (write variable.post-top (+ count 1)) (return))

  ;; The post is full. The cell is marked, so a pass over this range of addresses will find it.
  dropped
  (read variable.dropped-low)
  (when (< word first)
    (write variable.dropped-low (untraced word)))
  (return-if (<= word second))
  (& (write variable.dropped-high (untraced word)) (return)))

(routine forget-dropped (locals beyond)
  (set beyond (shl 1 30))
  (& (write-cell variable.dropped-low beyond 0) (return)))

;; Takes an object in `shade:word` and its header in `first`. The grey list runs through the objects
;; themselves, so it cannot overflow.
(routine shade-object (locals header)
  (return-if (not (same-type? first white)))
  (set header (with-tag-of black first))
  (when (type-below? shade:word first-traced-type)
    (& (write shade:word header) (return)))
  (read variable.grey)
  (write-cell shade:word header first)
  (& (write variable.grey (untraced shade:word)) (return)))
