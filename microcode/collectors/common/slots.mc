;;; Freeing the slots of dead dynamic variables; see byte-code/slots.mc. No process has such a
;;; variable bound, since a binding record holds its symbol.

(routine begin-slot-walk (locals chain entry)
  (set chain declared-slots)
  (set entry (+ declared-slots slot-chain.head))
  (write-cell variable.slot-walk-chain chain entry)
  (set entry slots-between-collections)
  (& (write variable.slot-allowance entry) (return)))

;; Must be done after marking, and before the area of symbols is swept.
(routine free-dead-slots (locals done chain entry symbol slot)
  (read variable.slot-walk-chain)
  (set done 1)
  (& (set chain first) (return-if (= first 0)))
  (set done 0)
  (set entry second)
  next
  (spend stopped)
  (& (read entry) (stop-at-hap stopped))
  (& (set symbol first) (goto-if (type? first type.fixnum) next-chain))
  (when (type? symbol type.region)
    (& (set entry (untraced symbol)) (goto next)))
  (& (read symbol) (require symbol type.symbol passed))
  (goto-if (same-type? first white) dead)
  (read variable.slot-allowance)
  (write variable.slot-allowance (+ first 1))
  passed
  (& (set entry (+ entry 1)) (goto next))

  dead
  (read (+ symbol symbol.slot))
  (& (set slot first) (read chain))
  (write entry empty)
  (goto-if (> slot second) passed)
  (& (write-cell chain entry slot) (goto passed))

  next-chain
  (when (= chain declared-slots)
    (set chain other-slots)
    (& (set entry (+ chain slot-chain.head)) (goto next)))
  (set chain 0)
  (set done 1)
  stopped
  (& (write-cell variable.slot-walk-chain chain entry) (return)))
