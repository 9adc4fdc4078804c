;;; The two markers.

(routine post-marker
  (call trace-grey)
  (call shrink-mark-stack)
  (goto end-collector))

(routine main-marker (locals pid)
  (read (+ rom-base rom.roots))
  (set scan-range:cursor first)
  (& (set scan-range:end second) (call scan-range))
  (set scan-range:cursor (+ table.top-level object.words))
  (set scan-range:end (+ table.top-level process.words))
  (call scan-range)
  (call mark-defined-symbols)

  ;; The first pass: every process once. From `table-front` down, one that runs is clobbered.
  (loop
    (call-if hap? pause)
    (read variable.table-front)
    (set pid (+ first 1))
    (read variable.pid-limit)
    (until (> pid first))
    (write variable.table-front pid)
    (set scan-process:pid pid)
    (& (set scan-process:forced -1) (call scan-process)))
  (set pid (+ max-processes 1))
  (write variable.table-front pid)

  ;; The second: until, with no pause in between, nothing is grey and no process is clobbered.
  (loop
    (call trace-grey)
    (read variable.clobbered)
    (if (/= first 0)
      (block
        (call take-clobbered)
        (set scan-process:pid take-clobbered:pid)
        (set scan-process:forced 0)
        (call-if (/= take-clobbered:pid 0) scan-process))
      (block
        (read (+ (collector-process collector.post-marker) process.status))
        (goto-if (not (bits? first status.state)) begin-sweep)
        (call step-back)))))

;; An interned symbol is a root if it has a function, a value, a property or a note.
;; The permanent symbols, which end each bucket, are roots anyway.
(routine mark-defined-symbols (locals bucket symbol end)
  (set bucket (+ rom-base rom.buckets))
  (loop
    (read bucket)
    (set symbol first)
    (loop
      (when hap?
        (push bucket)
        (& (push symbol) (call pause))
        (set symbol pop)
        (set bucket pop))
      (until (< symbol permanent-end))
      (& (set mark-if-defined:symbol symbol) (call mark-if-defined))
      (read (+ symbol symbol.next))
      (set symbol first))
    (set bucket (+ bucket 1))
    (set end (+ rom-base rom.words))
    (until (= bucket end)))
  (return))

(routine mark-if-defined (locals symbol)
  (read (+ symbol symbol.function))
  (set shade:word (as type.symbol symbol))
  (& (read (+ symbol symbol.value)) (require first type.unbound shade))
  (& (read (+ symbol symbol.plist)) (require first type.unbound shade))
  (& (read (+ symbol symbol.info)) (require first type.nil shade))
  (& (goto-if (not (type? first type.nil)) shade) (return)))
