;;; The chores of a process, in the order of their givers' priorities and then of their coming.

(byte-code task (locals pid)
  (before-allocation)
  (call check-chore)
  (set queue-chore:place (+ check-authority:process process.chores))
  (set pid (and first identity.pid))
  (goto-if (= pid 0) dormant)
  (call queue-chore)
  (give pop)

  dormant
  (read variable.free-pid)
  (when (= first 0)
    (set pid max-processes)
    (when (>= second pid)
      (& (set refuse:reason refusal.process-table-full) (goto refuse))))
  (read variable.buffer-credit)
  (if-short-of-buffers short-of-memory)
  (& (set activate:process check-authority:process) (goto-if hap? retry))
  (& (set activate:chore acc) (call activate))
  (give pop)

  short-of-memory
  (set hap hap.buffers)
  (retry-after hook.memory-short buffers-request))

;; Checks a chore in acc and the process on the stack, and gives what `check-authority` does.
(routine check-chore
  (unless (type? acc type.cons)
    (reject acc type.cons))
  (& (set check-authority:process (stack 0)) (goto check-authority)))

;; Adds the chore in acc to the ring for the giver's priority, in the list at `place`. The new cells
;; are linked in last, so the byte code can be run again from any point before. It then goes on from
;; the cell of the list that it left in `nargs`, unless that group has ended.
(routine queue-chore (locals place rest group last entry spine)
  (when (type? nargs type.cons)
    (read nargs)
    (read car)
    (when (> car priority)
      (set place (+ nargs cell.cdr))))
  (read place)
  (set rest first)
  (loop
    (& (read rest) (require rest type.cons new-group))
    (set group car)
    (set spine cdr)
    (read group)
    (goto-if (< car priority) new-group)
    (until (= car priority))
    (set nargs rest)
    (set place (+ rest cell.cdr))
    (& (set rest spine) (goto-if hap? retry)))

  (& (set last cdr) (goto-if hap? retry))
  (need-cell)
  (goto-if hap? retry)
  (& (set nargs 0) (read last))
  (set rest cdr)
  (new-cell entry acc rest)
  (before-store (+ last cell.cdr))
  (write (+ last cell.cdr) entry)
  (before-store (+ group cell.cdr))
  (write (+ group cell.cdr) entry)
  (barrier-and-return entry)

  new-group
  (goto-if hap? retry)
  (need-cell)
  (new-cell entry acc empty)
  (write (+ entry cell.cdr) entry)
  (goto-if hap? retry)
  (need-cell)
  (new-cell group priority entry)
  (goto-if hap? retry)
  (need-cell)
  (goto-if hap? retry)
  (new-cell spine group rest)
  (before-store place)
  (write place spine)
  (set nargs 0)
  (barrier-and-return spine))

;; Takes the first chore of a list at `place` into acc; the list is in `first`, and is not empty.
;; A group that ends gets the priority -1. No barrier after the other stores: they only skip a cell
;; whose cdr stays as it is, so a marker that has seen the old pointer still reaches the new one.
(routine take-chore (locals place rest group ended last oldest)
  (read first)
  (set rest cdr)
  (& (set group car) (read car))
  (set ended (keep (or car -1)))
  (& (set last cdr) (read cdr))
  (& (set oldest cdr) (read cdr))
  (set acc car)
  (when (= oldest last)
    (write group (keep ended))
    (before-store place)
    (& (write place rest) (return)))
  (before-store (+ last cell.cdr))
  (& (write (+ last cell.cdr) cdr) (return)))

;; Gives the next chore, which starts at the inherent priority; or ends the process. An interrupt, or
;; the kernel's work for the process, belongs to the chore before, and comes first.
(byte-code next-chore (locals dynamic)
  (& (read (+ current process.status)) (goto-if (>= errand-level priority) give-way-and-retry))
  (goto-if (bits? first status.interrupted) take-interrupt-first)
  (read (+ current process.chores))
  (goto-if (not (type? first type.cons)) end-process)
  (read (+ current process.identity))
  (set set-dynamic:level (shr first identity.inherent.shift))
  (set set-dynamic:level (and set-dynamic:level identity.inherent.max))
  (set dynamic (shr first identity.dynamic.shift))
  (set dynamic (and dynamic identity.dynamic.max))
  (unless (= dynamic set-dynamic:level)
    (call finish-settling)
    (& (set set-dynamic:process current) (call set-dynamic))
    (goto retry))
  (read (+ current process.chores))
  (& (set take-chore:place (+ current process.chores)) (call take-chore))
  (dispatch))
