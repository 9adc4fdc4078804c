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

;; Beyond this many blocks a marker's stack spills into the post.
(option mark-stack-blocks 16)

;; A full stack gives the word on top to the post rather than grow.
(routine pause-or-spill (locals full)
  (goto-if (/= hap hap.stack) pause)
  (set full (- stack-margin (* mark-stack-blocks block-words)))
  (goto-if (> sbr full) pause)
  (probe mark-stack-overflow)
  (& (set shade:word pop) (goto shade)))
