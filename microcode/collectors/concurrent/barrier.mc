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
