;;; `without-process-switch`. While a process holds the processor, haps are put aside and the scheduler
;;; runs nothing else. The timer is borrowed for the time limit. Waiting ends the hold too.

(constant hold-cycles 1666)

;; Gives () if the processor is already held.
(byte-code hold-processor (locals protection)
  (read (+ current process.identity))
  (goto-if (bits? psw psw.holding) op-nil)
  (set protection (shr first identity.protection.shift))
  (unless (= protection top-level-protection)
    (& (set refuse:reason refusal.protection) (goto refuse)))
  (out port.timer hold-cycles)
  (set hap-clear hap.timer)
  (set psw (or psw psw.holding))
  (give true))

;; Gives () if the hold has ended already.
(byte-code release-processor
  (goto-if (not (bits? psw psw.holding)) op-nil)
  (call end-hold)
  (give true))

(routine defer-haps (locals bits)
  (assume-away "No process is inside without-process-switch, which adds up to" hold-cycles
    "cycles and the two sections that begin and end it.")
  (when (& (set bits hap) (bits? hap hap.timer))
    (call end-hold)
    (goto schedule))
  (read variable.deferred-haps)
  (set hap-clear bits)
  (& (write variable.deferred-haps (or first bits)) (goto schedule)))

(routine raise-deferred-haps
  (read variable.deferred-haps)
  (& (set hap first) (return-if (= first 0)))
  (& (write variable.deferred-haps 0) (return)))

(routine end-hold
  (& (set psw (and-not psw psw.holding)) (call raise-deferred-haps))
  (set hap hap.preempt)
  (read variable.next-tick)
  (out port.timer 0)
  (set hap-clear hap.timer)
  (& (set set-timer:due first) (goto set-timer)))
