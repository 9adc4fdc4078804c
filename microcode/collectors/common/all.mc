;;; What every collector shares: shading, the sweepers, and the changes of phase.

(include "stopping.mc")
(include "shade.mc")
(include "symbols.mc")
(include "cell-sweeper.mc")
(include "area-sweeper.mc")
(include "phases.mc")
