;;; Dynamic variables. A symbol that has ever been bound has a slot, the same in every process's
;;; table of bindings, so a look-up takes constant time and a process switch moves one register.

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
  (when (& (set slot first) (= first 0))
    (read variable.dynamic-slots)
    (set slot first)
    (write variable.dynamic-slots (+ slot 1))
    (write (+ acc symbol.slot) slot))
  (read (+ dynamics vector.length))
  (when (>= slot first)
    (retry-after hook.grow-bindings (+ slot 1)))
  (& (set address (+ dynamics slot)) (read (+ dynamics slot)))
  (set value pop)
  (push slot)
  (push first)
  (before-store address)
  (write address value)
  (push (as type.binding-link link))
  (set link sp)
  (barrier value)
  (dispatch))

(byte-code unbind
  (call unbind)
  (dispatch))

;; Pops a binding record, and puts back the value that it hid.
(routine unbind (locals value address)
  (set link (untraced pop))
  (set value pop)
  (set address (+ dynamics pop))
  (before-store address)
  (write address value)
  (barrier-and-return value))

(byte-code bindings
  (give dynamics))

(byte-code set-bindings
  (& (set dynamics acc) (dispatch)))
