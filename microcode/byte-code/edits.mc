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

;; Takes the inputs of the store that the operand names; with `store.and-slot`, which is not for
;; `store.value`, an object, an offset and a value for a second store; and a stamp. Gives what the first
;; store does, or `absent` if the stamp is stale.
(byte-code commit (locals stamp kind value address)
  (& (set stamp acc) (read variable.edit-stamp))
  (set kind (and operand (- store.and-slot 1)))
  (set address 0)
  (set value 0)
  (when (bits? operand store.and-slot)
    (set value pop)
    (set address pop)
    (set address (+ pop address)))
  (set acc pop)
  (goto-if (/= first stamp) stale)
  (write variable.edit-stamp (+ stamp 2))
  (goto-if (= kind store.value) op-set-symbol-value)
  (when (/= address 0)
    (before-store address)
    (write address value)
    (barrier value))
  (goto-if (= kind store.function) op-set-function)
  (goto-if (= kind store.slot) op-set)
  (goto-if (= kind store.car) op-set-car)
  (goto op-set-cdr)

  stale
  (set sp (+ sp 1))
  (when (= kind store.slot)
    (set sp (+ sp 1)))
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
