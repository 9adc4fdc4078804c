;;; How the eight processes begin, give way and go on.

;; The sweepers of the areas follow, in the order of `category`.
(enum collector main-marker post-marker cell-sweeper first-area-sweeper)

;; A collector process stays first in its queue while it runs.
(routine resume-collector (locals status)
  (set status resume-unusually:status)
  (account gc)
  (goto-if (bits? status status.fresh) begin)
  (pop-context)
  (loop
    (limit most-collector-calls)
    (set micro-stack pop)
    (until (& (set nargs (- nargs 1)) (zero? (- nargs 1)))))
  (return)

  begin
  (set status (xor status status.fresh))
  (write (+ current process.status) status)
  (set status (- current table.collectors))
  (set status (shr status 4))
  (switch status 3 beginnings)
  (table beginnings collector-count
    (collector.main-marker (goto main-marker))
    (collector.post-marker (goto post-marker))
    (collector.cell-sweeper (goto cell-sweeper))
    ((+ collector.first-area-sweeper category.symbols) (goto symbol-sweeper))
    (else (goto area-sweeper))))

(constant most-collector-calls 5)

;; Gives way to a hap, and returns when the process next runs. Callers keep what they need on the
;; stack; the micro-stack goes there too. The stack grows only when that is the only hap, so that a
;; marker can decide against it first.
(routine pause (locals used) (clobbers-all)
  (probe switching)
  (account kernel)
  (call-if (= hap hap.stack) add-block)
  (set nargs micro-depth)
  (loop
    (limit most-collector-calls)
    (push micro-stack)
    (until (= micro-depth 0)))
  (save-context used)
  (& (set sbr no-boundary) (goto schedule)))

;; Pauses at a hap, keeping one register.
(macro pause-keeping (register)
  (when hap?
    (& (push register) (call pause))
    (set register pop)))

;; Lets the other collector processes run first.
(routine step-back (clobbers-all)
  (call rotate-collectors)
  (goto pause))

(routine rotate-collectors (locals process)
  (read variable.collectors)
  (return-if (= first variable.collectors))
  (set process (- first process.link))
  (& (set dequeue:process process) (call dequeue))
  (set enqueue-last:queue variable.collectors)
  (& (set enqueue-last:process process) (goto enqueue-last)))

;; Gives back all but one of a marker's blocks.
(routine shrink-mark-stack
  (loop
    (call-if hap? pause)
    (return-if (>= sbr (- stack-margin block-words)))
    (call trim)))
