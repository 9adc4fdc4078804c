;;; The life of a process: made dormant, activated by a chore, and dormant again after its last.

(byte-code self
  (give (as type.process current)))

;; Refuses unless the running process has at least the protection of another. Gives that one's
;; untraced address, and its identity in `first`.
(routine check-authority (locals process own other)
  (& (read (+ current process.identity)) (require process type.process wrong))
  (set process (untraced process))
  (set own (shr first identity.protection.shift))
  (read (+ process process.identity))
  (set other (shr first identity.protection.shift))
  (return-if (>= own other))
  (& (set refuse:reason refusal.protection) (goto refuse))
  wrong
  (reject process type.process))

;; Takes a priority and a protection level, either () for the creator's.
(byte-code make-process (locals level protection)
  (before-allocation)
  (read (+ current process.identity))
  (if (& (set level (stack 0)) (type? (stack 0) type.nil))
    (block
      (set level (shr first identity.inherent.shift))
      (set level (and level identity.inherent.max)))
    (& (set check-priority:level level) (call check-priority)))
  (set protection (shr first identity.protection.shift))
  (unless (type? acc type.nil)
    (goto-if (not (type? acc type.fixnum)) not-a-fixnum)
    (goto-if (u> acc protection) bad-protection)
    (set protection acc))
  (set allocate:area (area-of category.buddies))
  (& (set allocate:size process.words) (call allocate))
  (probe process-created)
  (set acc (as type.process allocate:object))
  (set init-process:process allocate:object)
  (set init-process:level level)
  (& (set init-process:protection protection) (call init-process))
  (& (set sp (+ sp 1)) (dispatch))

  bad-protection
  (& (set refuse:reason refusal.protection) (goto refuse)))

(routine init-process (locals process level protection identity)
  (write-cell (+ process process.link) 0 0)
  (set identity (shl protection identity.protection.shift))
  (set protection (shl level identity.inherent.shift))
  (set identity (or identity protection))
  (write-cell (+ process process.status) level 0)
  (set protection (shl level identity.dynamic.shift))
  (set identity (or identity protection))
  (write-cell (+ process process.placement) 0 0)
  (write-cell (+ process process.cpu-low) 0 0)
  (write-cell (+ process process.chores) empty empty)
  (write-cell (+ process process.swap) 0 identity)
  (& (write-cell (+ process process.held) empty empty) (return)))

;; Makes a dormant process ready to run a chore, with interrupts masked until it can take them.
;; The process table must have room.
(routine activate (locals process chore pid slot status)
  (read variable.free-pid)
  (if (& (set pid first) (= first 0))
    (block
      (set pid (+ second 1))
      (write variable.pid-limit pid)
      (set slot (+ pid table.processes)))
    (block
      (& (set slot (+ pid table.processes)) (read (+ pid table.processes)))
      (write variable.free-pid first)))
  (write slot (as type.process process))
  (read (+ process process.identity))
  (write (+ process process.parcel) chore)
  (set status (shr first identity.inherent.shift))
  (set status (and status identity.inherent.max))
  (set slot (and-not first identity.dynamic))
  (set pid (or pid slot))
  (set slot (shl status identity.dynamic.shift))
  (write (+ process process.identity) (or pid slot))
  (set status (or status (or status.fresh status.masked)))
  (& (set open-stack:process process) (call open-stack))
  (set make-ready:process process)
  (& (set make-ready:status status) (call make-ready:plain))
  (when (> make-ready:level priority)
    (set hap hap.preempt))
  (on-activate process chore)
  (return))

;; Sets the context of a process that is to run its first chore.
(routine begin-process (locals chore)
  (set enter-hook:hook hook.run-chores)
  (set fn table.top-level)
  (when (= current fn)
    (set enter-hook:hook hook.start))
  (fall-into call-from-nothing))

;; Empties the stack, and calls `enter-hook:hook` with `begin-process:chore`. It must not return.
(routine call-from-nothing
  (set sp 0)
  (on-stack-cut)
  (read (+ rom-base rom.empty-vector))
  (set link 0)
  (& (push begin-process:chore) (set nargs 1))
  (set dynamics first)
  (set fn empty)
  (& (set pc 0) (goto enter-hook)))

;; The running process has no more chores. Any lock that it still holds is taken from it.
(routine end-process (locals identity pid slot)
  (read (+ current process.held))
  (call trim-before-retry)
  (unless (immediate? first)
    (& (set abandon:hold first) (call abandon))
    (goto retry))
  (goto-if hap? retry)
  (call put-to-rest)
  (read (+ current process.identity))
  (set identity first)
  (set pid (and first identity.pid))
  (write (+ current process.identity) (xor identity pid))
  (set slot (+ pid table.processes))
  (before-store slot)
  (read variable.free-pid)
  (write slot first)
  (& (write variable.free-pid pid) (goto processor-given-up)))

;; Takes the last stack block from the running process, and leaves it dormant.
(routine put-to-rest (locals used)
  (account kernel)
  (charge-time used)
  (set sbr no-boundary)
  (& (set drop-block:process current) (call drop-block))
  (& (write-cell (+ current process.status) priority 0) (return)))
