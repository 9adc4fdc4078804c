;;; The byte-code interpreter. docs/byte-code.md says what each instruction does.
;;;
;;; Every dispatch is a hap check. At one, the process is wholly in its context registers and on
;;; its stack, and every word there is valid. So a byte code with much to do keeps its progress
;;; there too, and on a hap goes to `retry`.

(include "loads.mc")
(include "jumps.mc")
(include "calls.mc")
(include "arguments.mc")
(include "hooks.mc")
(include "values.mc")
(include "catches.mc")
(include "bindings.mc")
(include "slots.mc")
(include "numbers.mc")
(include "bignums.mc")
(include "doubles.mc")
(include "lists.mc")
(include "fused.mc")
(include "objects.mc")
(include "arrays.mc")
(include "symbols.mc")
(include "symtabs.mc")
(include "edits.mc")
