;;; For a collector that runs as processes, and traces on their stacks.

(include "life.mc")
(include "tracing.mc")
(include "stack-scan.mc")
(include "roots.mc")
