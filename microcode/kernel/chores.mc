;;; The chores of a process, in the order of their givers' priorities and then of their coming.

(byte-code task (locals process pid)
  (goto-if (not (type? acc type.cons)) not-a-chore)
  (& (set check-authority:process (stack 0)) (call check-authority))
  (set process check-authority:process)
  (set queue-chore:process process)
  (set pid (and first identity.pid))
  (goto-if (/= pid 0) queue-chore)

  (read variable.free-pid)
  (when (= first 0)
    (set pid max-processes)
    (when (>= second pid)
      (& (set refuse:reason refusal.process-table-full) (goto refuse))))
  (read variable.buffer-credit)
  (when (<= first buffers-for-warning)
    (set hap hap.buffers)
    (retry-after hook.memory-short buffers-request))
  (set activate:process process)
  (& (set activate:chore acc) (call activate))
  (give pop)

  not-a-chore
  (reject acc type.cons))

;; Adds the chore in acc to the ring for the giver's priority. The new cells are linked in last,
;; so running out of them half way changes nothing.
(routine queue-chore (locals process place rest group last entry spine)
  (& (set place (+ process process.chores)) (read (+ process process.chores)))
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
  (write (+ last cell.cdr) entry)
  (write (+ group cell.cdr) entry)
  (barrier entry)
  (give pop)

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
  (write place spine)
  (barrier spine)
  (give pop))

;; Gives the next chore, or ends the process. No barrier: both stores only skip a cell whose cdr
;; stays as it is, so a marker that has seen the old pointer still reaches the new one.
(byte-code next-chore (locals spine rest last oldest)
  (read (+ current process.chores))
  (& (set spine first) (read first) (require first type.cons end-process))
  (set rest cdr)
  (read car)
  (& (set last cdr) (read cdr))
  (& (set oldest cdr) (read cdr))
  (set acc car)
  (when (= oldest last)
    (& (write (+ current process.chores) rest) (dispatch)))
  (& (write (+ last cell.cdr) cdr) (dispatch)))
