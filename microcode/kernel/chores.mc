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
  (when (<= first buffers-for-warning)
    (set hap hap.buffers)
    (retry-after hook.memory-short buffers-request))
  (& (set activate:process check-authority:process) (goto-if hap? retry))
  (& (set activate:chore acc) (call activate))
  (give pop))

;; Checks a chore in acc and the process on the stack, and gives what `check-authority` does.
(routine check-chore
  (unless (type? acc type.cons)
    (reject acc type.cons))
  (& (set check-authority:process (stack 0)) (goto check-authority)))

;; Adds the chore in acc to the ring for the giver's priority, in the list at `place`. The new cells
;; are linked in last, so the byte code can be run again from any point before.
(routine queue-chore (locals place rest group last entry spine)
  (read place)
  (set rest first)
  (loop
    (goto-if hap? retry)
    (& (read rest) (require rest type.cons new-group))
    (set group car)
    (set spine cdr)
    (read group)
    (goto-if (< car priority) new-group)
    (until (= car priority))
    (set place (+ rest cell.cdr))
    (set rest spine))

  (set last cdr)
  (need-cell)
  (read last)
  (set rest cdr)
  (new-cell entry acc rest)
  (before-store (+ last cell.cdr))
  (write (+ last cell.cdr) entry)
  (before-store (+ group cell.cdr))
  (write (+ group cell.cdr) entry)
  (barrier-and-return entry)

  new-group
  (need-cell)
  (new-cell entry acc empty)
  (write (+ entry cell.cdr) entry)
  (goto-if hap? retry)
  (need-cell)
  (new-cell group priority entry)
  (goto-if hap? retry)
  (need-cell)
  (new-cell spine group rest)
  (before-store place)
  (write place spine)
  (barrier-and-return spine))

;; Takes the first chore of a list at `place` into acc; the list is in `first`, and is not empty.
;; No barrier after them: both stores only skip a cell whose cdr stays as it is, so a marker that has seen the
;; old pointer still reaches the new one.
(routine take-chore (locals place rest last oldest)
  (read first)
  (set rest cdr)
  (read car)
  (& (set last cdr) (read cdr))
  (& (set oldest cdr) (read cdr))
  (set acc car)
  (when (= oldest last)
    (before-store place)
    (& (write place rest) (return)))
  (before-store (+ last cell.cdr))
  (& (write (+ last cell.cdr) cdr) (return)))

;; Gives the next chore, which starts at the inherent priority; or ends the process.
(byte-code next-chore
  (read (+ current process.chores))
  (goto-if (not (type? first type.cons)) end-process)
  (read (+ current process.identity))
  (set set-dynamic:level (shr first identity.inherent.shift))
  (set set-dynamic:level (and set-dynamic:level identity.inherent.max))
  (& (set set-dynamic:process current) (call set-dynamic))
  (& (read (+ current process.chores)) (goto-if hap? retry))
  (& (set take-chore:place (+ current process.chores)) (call take-chore))
  (dispatch))
