;;; The paced collector: one process that marks and sweeps in short turns, timed by the clock.
;;; docs/collectors.md gives its invariants.

(include "../processes/life.mc")
(include "../processes/tracing.mc")
(include "../processes/pausing.mc")
(include "../common/shade-old.mc")
(include "pacer/state.mc")
(include "collection.mc")
(include "barrier.mc")
(include "sealing.mc")
(include "sweeping.mc")
(include "turns.mc")
(include "pacer/review.mc")
(include "pacer/supplies.mc")
(include "pacer/history.mc")
(include "pacer/demand.mc")
(include "pacer/plan.mc")
(include "pacer/reserves.mc")
