;;; What the paced collector adds to the rest of the system.

(constant collector-processes 1)
(constant collector-takes-turns 1)
(constant collector-is-paced 1)
(constant collector-checks-haps 1)
(constant collector-has-budget 0)
(constant marks-new-cells 1)

(constant status.detained status.clobbered)

(registers
  unsealed              ; while `psw.sealing`, the highest pid whose stack is not yet sealed
  noted-segment)        ; the last that the marker has noted as having marks

;; Tells the sweeper that the segment of a cell has marks.
(macro note-marks (spare cell)
  (set spare (shr cell segment-shift))
  (set spare (+ spare table.segments))
  (write spare segment-has-marks))

;;; Allocate.

(macro add-spare-cells (cells))
(macro before-allocation ())
(macro on-allocated ())
;; The pacer's own waterline may be stale, so only a review acts on that.
(macro return-if-above-waterline (cells waterline)
  (return-if (>= cells waterline))
  (read variable.waterline-set)
  (return-if (= first 0)))
(macro wait-for-collector (queue)
  (& (set wait-for-broadcast:queue queue) (goto wait-for-broadcast)))
(macro on-cells-taken (cells)
  (call note-allocators-segment)
  (& (set note-taken:amount cells) (call note-taken:cells)))
(macro on-words-taken (area words)
  (set note-taken:area area)
  (& (set note-taken:amount words) (call note-taken:words)))

;;; Store. See barrier.mc.

(macro before-store (address)
  (assemble-when write-barrier
    (when (bits? psw psw.guarding)
      (& (set shade-old:address address) (call shade-old:marking)))))
(macro barrier (word)
  (assemble-when write-barrier
    (when (bits? psw psw.sealing)
      (& (set shade:word word) (call shade)))))
(macro barrier-and-return (word)
  (assemble-when write-barrier
    (when (bits? psw psw.sealing)
      (& (set shade:word word) (goto shade))))
  (return))
(macro after-store () (switch-psw psw.phase stored:by-phase))
(macro after-marking-store (cell old)
  (set stored-in-cell:cell cell)
  (& (set shade:word old) (goto stored-in-cell)))

;; The word was reached through a link that the collector does not follow, or has yet to.
(macro on-found (word)
  (when (bits? psw psw.marking)
    (& (set shade:word word) (call shade))))

;;; Switch.

(macro on-activate (process chore)
  (when (bits? psw psw.sealing)
    (& (set shade:word (as type.process process)) (call shade))
    (& (set shade:word chore) (call shade))))
;; So `resumed-at` also says when the last process was stopped.
(macro on-suspend () (set resumed-at cycles))
(macro on-resume ()
  (call-if (bits? psw (or psw.sealing psw.rationing psw.rest-owed psw.turn-owed)) note-resumption))
(macro on-return (word) (nop))
(macro on-stack-cut ())

;;; Hap.

(macro on-processor-given-up ())
(macro on-tick ())
(macro on-quantum ())
(macro on-settings-changed () (call want-review:at-once))
(macro on-alarm () (goto alarm-rang))
(macro on-collection-finished () (call stop-turns))
(macro serve-collectors-haps ())

;; The marker's own stack overflowing is a hap too.
(macro drain-must-stop? () hap?)
