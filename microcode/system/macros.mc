;;; Idioms that all the microcode shares.

;; An address that the collector is not to follow, or any other word as a plain number.
(macro untraced (expression) (as type.fixnum expression))

(macro immediate? (word) (type-below? word first-pointer-type))

;; Ends a byte code with a result.
(macro give (expression)
  (& (set acc expression) (dispatch)))

;; Leaves the byte code, and runs nothing else in this microinstruction, unless a word has a type.
(macro require (word type otherwise)
  (trap-if (not (type? word type)) otherwise))

;; Signals that a word should have been of a type.
(macro reject (word type)
  (set wrong-type:object word)
  (& (set wrong-type:expected type) (goto wrong-type)))

;; Calls a TAO function in place of this byte code. Its arguments are already pushed.
(macro replace-with (which count)
  (set nargs count)
  (& (set call-hook:hook which) (goto call-hook)))

;; The same for a byte code with two inputs, still on the stack and in acc.
(macro generic (which)
  (& (push acc) (set nargs 2))
  (& (set call-hook:hook which) (goto call-hook)))

;; Calls a TAO function, and then runs this byte code again.
(macro retry-after (which expression)
  (set interpose:argument expression)
  (& (set interpose:hook which) (goto interpose-and-retry)))

;; Makes sure that a cell is at hand. If there is none the byte code is run again later, so it must
;; not have changed anything yet.
(macro need-cell ()
  (call-if (= free limit) more-cells))

;; Writes the cell at hand, using a spare register. No barrier: while marking, a new cell is unmarked.
(macro fill-cell (spare head tail)
  (set spare (with-flag-of free head))
  (write-cell free (keep spare) tail))

;; Takes that cell. The closing clauses go in the last microinstruction.
(macro take-cell (result &rest closing)
  (probe cell-allocated)
  (set result free)
  (on-allocated)
  (assemble-if (< cons-padding 2)
    (repeat cons-padding (nop))
    (call pad-cons))
  (& (set free (keep (+ free 2))) closing))

;; Both. `result` must not be `tail`.
(macro new-cell (result head tail)
  (fill-cell result head tail)
  (take-cell result))

;; Skips the push if the word is immediate.
(macro push-if-pointer (word)
  (& (push word) (trap-if (immediate? word) skipped))
  skipped)

(macro area-of (category)
  (+ table.areas (* category area.words)))
