;;; The concurrent collector: incremental update, mark and sweep, by eight processes.
;;; docs/collectors.md gives its invariants.

(include "../processes/all.mc")
(include "../processes/pausing.mc")
(include "processes.mc")
(include "pacing.mc")
(include "barrier.mc")
(include "clobbered.mc")
(include "markers.mc")
(include "sweepers.mc")
