;;; The commonest pairs of byte codes, each run as one.

(macro part-of-local (part)
  (& (read (stack operand)) (require (stack operand) type.cons not-a-cons))
  (give part)
  not-a-cons
  (& (set acc (stack operand)) (goto nil-or-error)))

(byte-code local-car (part-of-local car))
(byte-code local-cdr (part-of-local cdr))

(macro push-then-part-of-local (part)
  (& (read (stack operand)) (require (stack operand) type.cons not-a-cons))
  (push acc)
  (give part)
  not-a-cons
  (& (push acc) (set acc (stack operand)) (goto nil-or-error)))

(byte-code push-local-car (push-then-part-of-local car))
(byte-code push-local-cdr (push-then-part-of-local cdr))

(macro part-of-part (inner outer)
  (& (read acc) (require acc type.cons nil-or-error))
  (& (set acc inner) (read inner) (require inner type.cons not-a-cons))
  (give outer)
  not-a-cons
  (& (set acc inner) (goto nil-or-error)))

(byte-code caar (part-of-part car car))
(byte-code cadr (part-of-part cdr car))
(byte-code cddr (part-of-part cdr cdr))
