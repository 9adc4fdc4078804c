;;; What the stop-the-world collector adds to the rest of the system: almost nothing.

(constant collector-processes 1)
(constant collector-takes-turns 0)
(constant collector-checks-haps 0)
(constant collector-has-budget 0)
(constant marks-new-cells 0)

;;; Allocate.

(macro add-spare-cells (cells))
(macro before-allocation ())
(macro on-allocated ())
;; The first segment after a collection starts none, or a full heap would be collected at every cons.
(macro return-if-above-waterline (cells waterline)
  (set cells (- cells waterline))
  (read variable.lead)
  (write variable.lead 0)
  (return-if (/= first 0))
  (return-if (>= cells 0)))
(macro wait-for-collector (queue)
  (& (set wait-for-broadcast:queue queue) (goto wait-for-broadcast)))

;;; Store. No mutator runs while marking, so there is no barrier.

(macro before-store (address))
(macro barrier (word))
(macro barrier-and-return (word) (return))
(macro after-store () (dispatch))
(macro after-marking-store (cell old) (dispatch))
(macro on-found (word))

;;; Switch.

(macro on-activate (process chore))
(macro on-suspend ())
(macro on-resume ())
(macro on-return (word) (nop))
(macro on-stack-cut ())

;;; Hap.

(macro on-processor-given-up ())
(macro on-tick ())
(macro on-quantum ())
(macro on-collection-finished () (write variable.lead 1))
(macro serve-collectors-haps ())

;; The mark stack cannot grow, since that takes a hap.
(macro drain-must-stop? () (< sp sbr))
