;;; The ends of the byte codes that store acc in the heap while marking, which has three stages:
;;;
;;;   stage     psw                 a store shades            new things are
;;;   open      sealing             the word stored           unmarked
;;;   sealing   sealing, guarding   that and the word lost    marked, if the process is sealed
;;;   sealed    guarding            the word lost             marked

(macro shade-stored (word)
  (& (set shade:word word) (call phase-barrier:marking)))

(routine phase-barrier
  marking
  (assemble-if write-barrier (goto shade) (return)))

;; A symbol that is given a value must stay interned, even if the marker has already passed it over.
(routine stored (locals object)
  (table by-phase 4
    (phase.mark (& (goto-if (bits? psw psw.sealing) sealing) (dispatch)))
    (else (dispatch)))
  sealing
  (shade-stored acc)
  (& (goto-if (type? object type.symbol) symbol) (dispatch))
  symbol
  (shade-stored object)
  (dispatch))

;; Takes the old car in `first`, and the word lost in `shade:word`. In the open stage an unmarked cell
;; needs nothing: if it lives, the marker has yet to read it.
(routine stored-in-cell (locals cell)
  (goto-if (bits? psw psw.guarding) guarding)
  (goto-if (flag? first) sealing)
  (& (goto-if (< cell permanent-end) sealing) (dispatch))
  guarding
  (assemble-when write-barrier
    (call-if (not (immediate? shade:word)) shade))
  (& (goto-if (bits? psw psw.sealing) sealing) (dispatch))
  sealing
  (shade-stored acc)
  (dispatch))
