;;; From one phase of a collection to the next.

;; Processes allocate during the sweep, and no pacer keeps account of that.
(constant sweep-is-shared (and collector-takes-turns (not collector-is-paced)))

(macro set-phase (bits)
  (set psw (and-not psw psw.phase))
  (set psw (or psw bits)))

;; Asks the scheduler for a collection, unless one is on. `level` is the address of the amount free
;; and its waterline.
(routine want-collection (locals level)
  (return-if (bits? psw psw.phase))
  (write variable.trigger level)
  (& (set hap hap.collect) (return)))

;; No mutator is running.
(routine enter-mark-phase
  (probe collection-start)
  (read variable.stalled)
  (set-phase psw.marking)
  (write variable.starving first)
  (& (write variable.table-front 0) (goto begin-symbol-walk)))

;; No mutator is running. Every segment in use is now ahead of the sweeper, the allocator's too.
(routine enter-sweep-phase (locals end)
  (probe mark-end)
  (set-phase psw.sweeping)
  (set newborn black)
  (read variable.swept-segments)
  (set free (flagged free))
  (write variable.unswept-segments first)
  (write variable.swept-segments 0)
  (assemble-when sweep-is-shared
    (set taken-before-sweep (untraced (- free words-skipped))))
  (read variable.unused-segment)
  (& (set end first) (read variable.cells-start))
  (& (write-cell variable.sweep-frontier first end) (goto begin-symbol-walk)))

(routine finish-collection (locals colour)
  (set hap-clear hap.swept)
  (probe sweep-end)
  (set colour white)
  (set white black)
  (set black colour)
  (set free (as type.cons free))
  (set psw (and-not psw (or psw.phase psw.turn)))
  (on-collection-finished)
  (& (set advance:eventcount variable.collections) (call advance))

  ;; Processes still stalled get one whole collection to themselves before they are refused.
  (read variable.starving)
  (goto-if (= second 0) schedule)
  (assemble-when sweep-is-shared
    (call-if (/= first 0) judge-sweep))
  (when (= first 0)
    (& (set want-collection:level variable.free-cells) (call want-collection))
    (goto schedule))
  (write variable.stalled 0)
  (& (set advance:eventcount variable.futile) (call advance))
  (goto schedule))

;; Urgent processes may have taken what the sweep freed as it came. Gives 0 in `first` if that would
;; have been enough for the stalled ones.
(assemble-when sweep-is-shared
  (registers taken-before-sweep)

  (routine judge-sweep (locals cells)
    (set cells (- free words-skipped))
    (set cells (- cells taken-before-sweep))
    (read variable.free-cells)
    (set cells (shr cells 1))
    (set cells (+ cells first))
    (read (+ variable.reserves reserve.level))
    (set cells (- cells first))
    (read variable.cell-slack)
    (return-if (<= cells first))
    (& (set first 0) (return))))

;; Gives the count that `variable.collections` will reach after one whole new collection.
(byte-code request-collection
  (read (+ variable.collections eventcount.count))
  (when (bits? psw psw.phase)
    (give (+ first 2)))
  (give (+ first 1)))

(byte-code await-collection
  (read (+ variable.collections eventcount.count))
  (goto-if (not (negative? (- first acc))) op-true)
  (& (set want-collection:level variable.free-cells) (call want-collection))
  (wait-for-collector variable.collections))

(byte-code phase
  (give (field psw psw.phase)))
