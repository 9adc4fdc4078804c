;;; What the concurrent collector adds to the rest of the system.

(constant collector-processes 1)
(constant collector-takes-turns 1)
(constant collector-checks-haps 1)
(constant collector-has-budget 0)
(constant marks-new-cells 0)

(registers countdown)   ; schedulings until the collector's turn

;;; Allocate.

(macro add-spare-cells (cells))
(macro before-allocation ())
(macro on-allocated ())
(macro return-if-above-waterline (cells waterline) (return-if (>= cells waterline)))
(macro wait-for-collector (queue)
  (& (set wait-for-broadcast:queue queue) (goto wait-for-broadcast)))

;;; Store.

(macro before-store (address))
(macro barrier (word)
  (& (set shade:word word) (call-psw psw.phase phase-barrier:by-phase)))
(macro barrier-and-return (word)
  (& (set shade:word word) (switch-psw psw.phase phase-barrier:by-phase)))
(macro after-store () (switch-psw psw.phase stored:by-phase))
(macro after-marking-store (cell old)
  (& (set stored-in-cell:cell cell) (goto stored-in-cell)))
(macro on-found (word))

;;; Switch.

(macro on-activate (process chore)
  (when (bits? psw psw.marking)
    (& (set note-clobbered:process process) (call note-clobbered))
    (& (set shade:word chore) (call phase-barrier:marking))))
(macro on-suspend ()
  (when (bits? psw psw.marking)
    (& (set note-clobbered:process current) (goto note-clobbered))))
(macro on-resume ())
(macro on-return (word) (nop))
(macro on-stack-cut ())

;;; Hap.

(macro on-processor-given-up () (call-if (bits? psw psw.phase) count-scheduling))
(macro on-tick () (call-if (bits? psw psw.phase) tick-turn))
(macro on-quantum () (call-if (bits? psw psw.phase) count-quantum))
(macro on-collection-finished () (call look-back))
(macro serve-collectors-haps ()
  (goto-if (bits? hap hap.posted) start-post-marker)
  (goto-if (bits? hap hap.turn-over) turn-over))

;; A marker's own stack overflowing is a hap too.
(macro drain-must-stop? () hap?)
