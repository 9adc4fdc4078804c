;;; How the eight processes begin, give way and go on.

;; The sweepers of the areas follow, in the order of `category`.
(enum collector main-marker post-marker cell-sweeper first-area-sweeper)

;; A collector process stays first in its queue while it runs.
(routine resume-collector (locals status)
  (set status resume-unusually:status)
  (account gc)
  (goto-if (not (bits? status status.fresh)) go-on)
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
