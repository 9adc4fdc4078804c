;;; The table of interned symbols. Its links are untraced, so a symbol that nothing uses can go.
;;;
;;; Invariant: once marking has ended, an unmarked symbol is never handed out again. It had no value,
;;; function or property, and nothing points to it, so no program can tell it from a new one.

;; It drops the dead symbols that it passes, as the sweeper would, so a hap loses none of its work.
(byte-code symbol-after (locals place symbol)
  (if (type? acc type.symbol)
    (set place (+ acc symbol.next))
    (set place (+ acc (+ rom-base rom.buckets))))
  (read place)
  (loop
    (& (set symbol first) (goto-if (= first 0) op-nil))
    (while (bits? psw psw.sweeping))
    (read symbol)
    (while (same-type? first white))
    (read (+ symbol symbol.next))
    (& (write place first) (goto-if hap? retry)))
  (on-found (as type.symbol symbol))
  (give (as type.symbol symbol)))

;; New symbols go first, so that the permanent ones are the tail of every bucket.
(byte-code add-symbol (locals bucket symbol)
  (read variable.symbols-added)
  (set bucket (+ pop (+ rom-base rom.buckets)))
  (set symbol pop)
  (goto-if (/= first acc) op-nil)
  (write variable.symbols-added (+ acc 1))
  (read bucket)
  (write (+ symbol symbol.next) first)
  (write bucket (untraced symbol))
  (barrier symbol)
  (give true))
