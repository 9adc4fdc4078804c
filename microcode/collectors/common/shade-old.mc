;;; The barrier of a collector that keeps a snapshot.

;; Shades the word at an address, which is about to be overwritten. It keeps `first` and `second`.
(routine shade-old (locals address kept-first kept-second)
  (table by-phase 4
    (phase.mark (goto marking))
    (else (return)))
  marking
  (set kept-first (keep first))
  (& (set kept-second (keep second)) (read address))
  (& (set shade:word first) (call shade))
  (set first (keep kept-first))
  (& (set second (keep kept-second)) (return)))
