;;; The default image: no section between two hap checks is long, and urgent stacks stay resident.

(option preemptible-swaps 1)
(option pinned-stacks 1)

(include "system/all.mc")
