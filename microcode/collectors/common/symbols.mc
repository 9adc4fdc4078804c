;;; The two walks over the interned symbols: one marks those in use, and one drops the unmarked.
;;; The permanent symbols, which end each bucket, need neither.

(include "slots.mc")

(routine begin-symbol-walk (locals bucket)
  (set bucket (+ rom-base rom.buckets))
  (& (write-cell variable.bucket-cursor bucket bucket) (goto begin-slot-walk)))

;; Runs the body for each symbol; `place` is the address of the word that points to it, and the body
;; moves that on. It is in a bucket or in a symbol that cannot be freed meanwhile.
(macro walk-symbols (done bucket place symbol &rest body)
  (read variable.bucket-cursor)
  (set bucket first)
  (set place second)
  next
  (spend stopped)
  (& (read place) (stop-at-hap stopped))
  (set symbol first)
  (goto-if (< symbol permanent-end) next-bucket)
  body
  (goto next)
  next-bucket
  (set done (+ rom-base rom.words -1))
  skip
  (goto-if (= bucket done) saved)
  (assemble-if collector-has-budget
    (set bucket (+ bucket 1))
    (block
      (& (set bucket (+ bucket 1)) (read (+ bucket 1)))
      (stop-at-hap found)
      (goto-if (< first permanent-end) skip)))
  found
  (& (set place bucket) (goto next))
  stopped
  (set done 0)
  saved
  (& (write-cell variable.bucket-cursor bucket place) (return)))

;; An interned symbol is a root if it has a function, a value, a property or a note.
(routine mark-defined-symbols (locals done bucket place symbol)
  (walk-symbols done bucket place symbol
    (set place (+ symbol symbol.next))
    (& (set mark-if-defined:symbol symbol) (call mark-if-defined))))

(routine mark-if-defined (locals symbol)
  (read (+ symbol symbol.function))
  (set shade:word (as type.symbol symbol))
  (& (read (+ symbol symbol.value)) (require first type.unbound shade))
  (& (read (+ symbol symbol.plist)) (require first type.unbound shade))
  (& (read (+ symbol symbol.info)) (require first type.nil shade))
  (& (goto-if (not (type? first type.nil)) shade) (return)))

;; Must be done before the area of symbols is swept.
(routine drop-unmarked-symbols (locals done bucket place symbol)
  (call free-dead-slots)
  (& (set done free-dead-slots:done) (return-if (= free-dead-slots:done 0)))
  (walk-symbols done bucket place symbol
    (read symbol)
    (if (same-type? first white)
      (block
        (read (+ symbol symbol.next))
        (write place first))
      (set place (+ symbol symbol.next)))))
