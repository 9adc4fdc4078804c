;;; Changes to what all processes share. A change reads the stamp, works out one store, and commits
;;; that only if no other change has been committed meanwhile. See roms/world/core/edits.tao.

;; The stamp is odd while a process has the right to commit to itself. Others then get one that fails.
(byte-code edit-stamp
  (read variable.edit-stamp)
  (give (and-not first 1)))

;; Takes the inputs of the store that the operand names, and then a stamp. Gives the word stored, or
;; `absent` if the stamp is stale.
(byte-code commit
  (read variable.edit-stamp)
  (goto-if (/= first acc) stale)
  (write variable.edit-stamp (+ acc 2))
  (set acc pop)
  (goto-if (= operand store.slot) op-set)
  (goto-if (= operand store.cdr) op-set-cdr)
  (goto op-set-symbol-value)

  stale
  (set sp (+ sp 2))
  (when (= operand store.slot)
    (set sp (+ sp 1)))
  (give (as type.absent 0)))
