;;; `tight`, with a collector that stops everything else while it marks and sweeps.

(option preemptible-swaps 1)
(option pinned-stacks 1)

(include "collectors/stop-the-world/interface.mc")
(include "system/all.mc")
(include "collectors/stop-the-world/all.mc")
