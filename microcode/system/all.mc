;;; The whole system but its collector. An image first sets the options of stack management and
;;; includes a collector's interface, which docs/collectors.md describes; the rest of it follows.

(option write-barrier 1)
(option cons-padding 0)
(option stress 0)

;; A paced collector has an alarm, and defines some more macros.
(fallback collector-is-paced 0)

;; The status bit of a process that waits for the collector to finish with its stack.
(fallback status.detained 0)

(include "../layout/all.mc")
(include "macros.mc")
(include "reset.mc")
(include "../byte-code/all.mc")
(include "../kernel/all.mc")
(include "../storage/all.mc")
(include "../collectors/common/all.mc")
(assemble-when stress
  (include "stress.mc"))
