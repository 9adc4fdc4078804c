;;; Stack management as published: a block is swapped inseparably, and any stack may be evicted.

(option preemptible-swaps 0)
(option pinned-stacks 0)
(option short-quanta 0)

(include "collectors/concurrent/interface.mc")
(include "system/all.mc")
(include "collectors/concurrent/all.mc")
