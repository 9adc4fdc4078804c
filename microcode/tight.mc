;;; The default image: no section between two hap checks is long, and urgent stacks stay resident.

(option preemptible-swaps 1)
(option pinned-stacks 1)
(option short-quanta 1)

(include "collectors/concurrent/interface.mc")
(include "system/all.mc")
(include "collectors/concurrent/all.mc")
