;;; The two markers.

(routine post-marker
  (call trace-grey)
  (call shrink-mark-stack)
  (goto end-collector))

(routine main-marker
  (call mark-roots)

  ;; The second pass: until, with no pause in between, nothing is grey and no process is clobbered.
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
