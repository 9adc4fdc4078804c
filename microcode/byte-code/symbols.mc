;;; The table of interned symbols. Its links are untraced, so a symbol that nothing uses can go.
;;;
;;; Invariant: once marking has ended, an unmarked symbol is never handed out again. It had no value,
;;; function or property, and nothing points to it, so no program can tell it from a new one.

(byte-code symbol-after (locals symbol)
  (if (type? acc type.symbol)
    (read (+ acc symbol.next))
    (read (+ acc (+ rom-base rom.buckets))))
  (loop
    (& (set symbol first) (goto-if (= first 0) op-nil))
    (while (bits? psw psw.sweeping))
    (read symbol)
    (while (same-type? first white))
    (& (read (+ symbol symbol.next)) (goto-if hap? retry)))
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
