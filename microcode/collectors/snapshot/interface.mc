;;; What the snapshot collector adds to the rest of the system.

(constant collector-processes 0)
(constant collector-takes-turns 0)
(constant collector-checks-haps 1)
(constant collector-has-budget 1)
(constant marks-new-cells 1)

(registers
  step-size             ; the units of work that an allocation costs; 0 while there are none to do
  debt                  ; units owed
  budget)               ; units left of the step in hand

;;; Allocate. Each allocation runs up a debt, which the next one at a safe point pays.

;; Beyond those asked for: the reserve, the segments' headers and grain, and what is allocated while
;; the ROM and the symbol table are scanned. So the cells asked for are the N of Yuasa's formula.
(constant spare-cells (* 12 1024))

(macro add-spare-cells (cells)
  (set q (shr cells 9))
  (set cells (+ cells q))
  (set cells (+ cells spare-cells)))
(macro before-allocation () (call-if (> debt 0) pay))
(macro on-allocated () (set debt (+ debt step-size)))
(macro return-if-above-waterline (cells waterline)
  (set cells (- cells waterline))
  (read variable.lead)
  (set cells (- cells first))
  (read variable.pid-limit)
  (return-if (>= cells first)))
(macro wait-for-collector (queue) (goto drive))

;;; Store. While marking, a store shades the word that it destroys, unless it initialises.

(macro before-store (address)
  (assemble-when write-barrier
    (& (set shade-old:address address) (call-psw psw.phase shade-old:by-phase))))
(macro barrier (word))
(macro barrier-and-return (word) (return))
(macro after-store () (dispatch))
(macro after-marking-store (cell old)
  (assemble-when write-barrier
    (& (set shade:word old) (call shade)))
  (dispatch))

;; The word was reached through a link that the collector does not follow, or has yet to.
(macro on-found (word)
  (when (bits? psw psw.marking)
    (& (set shade:word word) (call shade))))

;;; Switch.

(macro on-activate (process chore)
  (& (set find-frontier:process process) (call find-frontier))
  (write find-frontier:entry newborn))
(macro on-suspend ())
(macro on-resume ()
  (assemble-when resumption-barrier
    (call-if (bits? psw psw.marking) resumption-barrier)))

(assemble-if return-barrier
  (macro on-return (word) (call-if (flag? word) returned-into-trap))
  (macro on-return (word) (nop)))
(macro on-stack-cut ()
  (assemble-when return-barrier
    (call-if (bits? psw psw.marking) stack-was-cut)))

;;; Hap.

(constant hap.marked hap.collectors-own)

(macro on-processor-given-up ())
(macro on-tick ())
(macro on-quantum ())
(macro on-collection-finished ())
(macro serve-collectors-haps () (goto-if (bits? hap hap.marked) begin-sweep))
