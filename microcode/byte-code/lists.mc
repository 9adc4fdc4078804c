;;; Conses.

(byte-code car
  (& (read acc) (require acc type.cons nil-or-error))
  (give car))

(byte-code cdr
  (& (read acc) (require acc type.cons nil-or-error))
  (give cdr))

(routine nil-or-error
  (& (goto-if (not (type? acc type.nil)) error) (dispatch))
  error
  (reject acc type.cons))

(byte-code cons (locals head)
  (before-allocation)
  (need-cell)
  (fill-cell head pop acc)
  (take-cell acc (dispatch)))

(byte-code list1 (locals head)
  (before-allocation)
  (need-cell)
  (fill-cell head acc empty)
  (take-cell acc (dispatch)))

;; With the call, `cons-padding` microinstructions that do nothing.
(assemble-when (>= cons-padding 2)
  (routine pad-cons
    (repeat (- cons-padding 2) (nop))
    (return)))

;; The car's flag is the cell's mark, so a store keeps it while a collection is on.
(byte-code set-car (locals cell)
  (& (set cell pop) (require pop type.cons not-a-cons-on-stack))
  (switch-psw psw.phase by-phase)
  (table by-phase 4
    (phase.mark (& (read cell) (goto marking)))
    (phase.sweep (& (read cell) (goto sweeping)))
    (else (& (write cell acc) (dispatch))))
  sweeping
  (& (write cell (with-flag-of car acc)) (dispatch))
  marking
  (write cell (with-flag-of car acc))
  (after-marking-store cell car))

(byte-code set-cdr (locals cell)
  (& (set cell pop) (require pop type.cons not-a-cons-on-stack))
  (switch-psw psw.phase by-phase)
  (table by-phase 4
    (phase.mark (& (read cell) (goto marking)))
    (else (& (write (+ cell cell.cdr) acc) (dispatch))))
  marking
  (write (+ cell cell.cdr) acc)
  (after-marking-store cell cdr))

(routine not-a-cons-on-stack
  (reject pop type.cons))
