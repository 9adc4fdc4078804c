;;; Dynamic variables. A symbol that has been bound has a slot for life, the same in every
;;; process's table of bindings, so a look-up takes constant time and a switch moves one register.
;;; A slot is a cell: the value, and its level, the stack address of the record that bound it.

;; Takes a symbol. Gives the address of its value in this process, and the value.
(routine find-value (locals symbol address value slot)
  (read (+ symbol symbol.value))
  (set address (+ symbol symbol.value))
  (set value first)
  (& (set slot second) (return-if (= second 0)))
  (read (+ dynamics vector.length))
  (return-if (>= slot first))
  (read (+ dynamics slot))
  (return-if (type? first type.absent))
  (set value first)
  (& (set address (+ dynamics slot)) (return)))

(byte-code push-dynamic
  (push acc)
  (fall-into op-dynamic))

(byte-code dynamic
  (read (+ fn operand))
  (& (set find-value:symbol first) (call find-value))
  (& (give find-value:value) (trap-if (type? find-value:value type.unbound) unbound))
  unbound
  (push find-value:symbol)
  (replace-with hook.unbound-variable 1))

(byte-code symbol-value
  (& (set find-value:symbol acc) (require acc type.symbol not-a-symbol))
  (call find-value)
  (give find-value:value))

(byte-code set-symbol-value
  (& (set find-value:symbol acc) (require acc type.symbol not-a-symbol))
  (& (set stored:object acc) (call find-value))
  (before-store find-value:address)
  (& (set acc pop) (write find-value:address pop) (after-store)))

(byte-code bind (locals slot address value)
  (& (read (+ acc symbol.slot)) (require acc type.symbol not-a-symbol))
  (& (set slot first) (goto-if (= first 0) give-slot))
  (read (+ dynamics vector.length))
  (when (>= slot first)
    (retry-after hook.grow-bindings (+ slot 1)))
  (& (set address (+ dynamics slot)) (read (+ dynamics slot)))
  (set value pop)
  (push second)
  (push acc)
  (push first)
  (before-store address)
  (push (as type.binding-link link))
  (set link sp)
  (write-cell address value link)
  (barrier value)
  (dispatch))

(byte-code unbind
  (call unbind)
  (dispatch))

;; Pops a binding record, and puts back the value that it hid.
(routine unbind (locals value address level)
  (set link (untraced pop))
  (set value pop)
  (read (+ pop symbol.slot))
  (set level pop)
  (set address (+ dynamics first))
  (before-store address)
  (write-cell address value level)
  (barrier-and-return value))

(byte-code bindings
  (give dynamics))

(byte-code set-bindings
  (& (set dynamics acc) (dispatch)))

;;; Tail calls under bindings. A call that has only unbinding left to do after it is marked, and the
;;; frames that such calls join form a group, whose bindings all end together. A frame that rebinds
;;; only variables that its group has bound already is not needed. Any other stays, and adds a
;;; variable to the group, so a group has no more frames than there are variables.

(constant last-call-mark (or (shl op.accept-values 8) 1))

;; Gives the level of this frame's group: every record of the group lies below that address. A marked
;; call passes it just above the arguments.
(byte-code group-level (locals return-to distance unit)
  (set distance next-unit)
  (set return-to (untraced (stack operand)))
  (read (shr return-to 1))
  (set unit (and first #xffff))
  (when (bits? return-to 1)
    (set unit (shr first 16)))
  (set unit (xor unit last-call-mark))
  (when (= unit 0)
    (set operand (+ operand distance))
    (give (stack operand)))
  (give (untraced (+ sp operand))))

;; Takes the group's level. If each of the newest records hides a binding of the group, forgets
;; them, leaves the variables as they are, and gives true.
(byte-code merge-bindings (locals left record address level)
  (set record link)
  (set left operand)
  (loop
    (limit max-merged-bindings)
    (set si record)
    (goto-if (>= (si binding-record.level) acc) op-nil)
    (set record (untraced (si binding-record.link)))
    (until (& (set left (- left 1)) (zero? (- left 1)))))
  (set left operand)
  (loop
    (limit max-merged-bindings)
    (set si link)
    (set address (si binding-record.symbol))
    (read (+ address symbol.slot))
    (set level (si binding-record.level))
    (set link (untraced (si binding-record.link)))
    (set address (+ dynamics first))
    (write (+ address 1) level)
    (until (& (set left (- left 1)) (zero? (- left 1)))))
  (give true))
