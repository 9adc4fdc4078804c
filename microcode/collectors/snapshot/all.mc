;;; The snapshot collector, after Yuasa: a collection frees exactly what was garbage when it began.
;;; It has no processes; each allocation does a step. docs/collectors.md gives its invariants.

(include "../common/shade-old.mc")
(include "steps.mc")
(include "marking.mc")
(include "stacks.mc")
(assemble-when return-barrier
  (include "return-barrier.mc"))
