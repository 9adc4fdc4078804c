;;; The default image: no section between two hap checks is long, urgent stacks stay resident, and the
;;; collector is paced by the clock.

(option preemptible-swaps 1)
(option pinned-stacks 1)

(include "collectors/paced/interface.mc")
(include "system/all.mc")
(include "collectors/paced/all.mc")
