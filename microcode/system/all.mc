;;; The whole system. The file that includes this one sets the options of stack management.

(option write-barrier 1)
(option cons-padding 0)
(option stress 0)

(include "../layout/all.mc")
(include "macros.mc")
(include "reset.mc")
(include "../byte-code/all.mc")
(include "../kernel/all.mc")
(include "../storage/all.mc")
(include "../concurrent/all.mc")
(assemble-when stress
  (include "stress.mc"))
