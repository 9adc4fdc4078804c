;;; Allocation, and the free lists that the sweepers refill.

(include "cells.mc")
(include "chunks.mc")
(include "regions.mc")
(include "objects.mc")
(include "settings.mc")
