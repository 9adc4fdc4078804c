;;; Everything that the boot ROM and the tools need to know about the machine's data.

(include "types.mc")
(include "objects.mc")
(include "library.mc")
(include "process.mc")
(include "locks.mc")
(include "memory.mc")
(include "ports.mc")
(include "stream-ports.mc")
(include "opcodes.mc")
(include "registers.mc")
