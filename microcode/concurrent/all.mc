;;; The concurrent collector: incremental update, mark and sweep, by eight processes.
;;; docs/collector.md gives its invariants.

(include "processes.mc")
(include "pacing.mc")
(include "barrier.mc")
(include "clobbered.mc")
(include "tracing.mc")
(include "stack-scan.mc")
(include "markers.mc")
(include "cell-sweeper.mc")
(include "area-sweeper.mc")
(include "phases.mc")
