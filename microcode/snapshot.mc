;;; `tight`, with an incremental collector that allocation pays for.

(option preemptible-swaps 1)
(option pinned-stacks 1)
(option return-barrier 1)
(option resumption-barrier 1)

(include "collectors/snapshot/interface.mc")
(include "system/all.mc")
(include "collectors/snapshot/all.mc")
