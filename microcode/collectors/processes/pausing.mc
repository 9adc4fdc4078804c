;;; How a collector's process gives way to a hap, and goes on later.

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

;; Returns from `pause`, once the process has its stack.
(routine go-on
  (pop-context)
  (loop
    (limit most-collector-calls)
    (set micro-stack pop)
    (until (& (set nargs (- nargs 1)) (zero? (- nargs 1)))))
  (return))

;; Beyond this many blocks a marker's stack spills into the post.
(option mark-stack-blocks 16)

;; A full stack gives the word on top to the post rather than grow.
(routine pause-or-spill (locals full)
  (goto-if (/= hap hap.stack) pause)
  (set full (- stack-margin (* mark-stack-blocks block-words)))
  (goto-if (> sbr full) pause)
  (probe mark-stack-overflow)
  (& (set shade:word pop) (goto shade)))

;; Gives back all but one of a marker's blocks.
(routine shrink-mark-stack
  (loop
    (call-if hap? pause)
    (return-if (>= sbr (- stack-margin block-words)))
    (call trim)))
