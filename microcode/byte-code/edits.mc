;;; Changes to what all processes share. An edit reads the stamp, works out a store, and commits that
;;; only if no other edit has been committed meanwhile. See roms/world/core/edits.tao.

;; The stamp is odd while one process has claimed it, and `stamp.read` then gives one that fails.
(byte-code edit-stamp (locals stamp)
  (read variable.edit-stamp)
  (goto-if (/= operand stamp.read) change)
  (give (and-not first 1))
  change
  (set stamp (or first 1))
  (when (= operand stamp.release)
    (set stamp (+ stamp 1)))
  (write variable.edit-stamp stamp)
  (give stamp))

;; Takes the inputs of the store that the operand names; with `store.and-slot` an object, an offset and
;; a value for a second store; and a stamp. Gives what the first store does, or `absent` if the stamp
;; is stale.
(byte-code commit (locals kind value address)
  (read variable.edit-stamp)
  (set kind (and operand (- store.and-slot 1)))
  (goto-if (/= first acc) stale)
  (write variable.edit-stamp (+ acc 2))
  (when (bits? operand store.and-slot)
    (set value pop)
    (set address pop)
    (set address (+ pop address))
    (before-store address)
    (write address value)
    (barrier value))
  (set acc pop)
  (goto-if (= kind store.slot) op-set)
  (goto-if (= kind store.car) op-set-car)
  (goto-if (= kind store.cdr) op-set-cdr)
  (goto-if (= kind store.function) op-set-function)
  (goto op-set-symbol-value)

  stale
  (set sp (+ sp 2))
  (when (= kind store.slot)
    (set sp (+ sp 1)))
  (when (bits? operand store.and-slot)
    (set sp (+ sp 3)))
  (give (as type.absent 0)))

;; Takes a port, a stream and a character. Sends that and moves the stream's column on, as one step.
;; Gives `absent`.
(byte-code put-counted (locals stream column)
  (set stream pop)
  (read (+ stream stream.column))
  (set column 0)
  (when (/= acc newline-code)
    (set column (+ first 1)))
  (out pop acc)
  (write (+ stream stream.column) column)
  (give (as type.absent 0)))

(constant newline-code 10)
