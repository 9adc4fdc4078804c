;;; The first pass over the roots.

;; From `table-front` down, a process that runs meanwhile is clobbered.
(routine mark-roots (locals pid)
  (read (+ rom-base rom.roots))
  (set scan-range:cursor first)
  (& (set scan-range:end second) (call scan-range))
  (set scan-range:cursor (+ table.top-level object.words))
  (set scan-range:end (+ table.top-level process.words))
  (call scan-range)
  (finish mark-defined-symbols mark-defined-symbols:done)
  (loop
    (pause-at-hap)
    (read variable.table-front)
    (set pid (+ first 1))
    (read variable.pid-limit)
    (until (> pid first))
    (write variable.table-front pid)
    (set scan-process:pid pid)
    (& (set scan-process:forced -1) (call scan-process)))
  (set pid (+ max-processes 1))
  (& (write variable.table-front pid) (return)))
