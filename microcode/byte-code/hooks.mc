;;; The ways from microcode into TAO: for errors, for slow cases, and between two byte codes.

;;; The three that end a byte code may be reached from any depth of subroutine.

;; Runs the current byte code again, after a hap check. It must not be wide.
(routine retry
  (set pc (- pc 1))
  (& (set micro-depth 0) (dispatch)))

(routine call-hook (locals hook)
  (set micro-depth 0)
  (& (set enter-hook:hook hook) (call enter-hook))
  (dispatch))

;; Calls a hook from pc. Takes its arguments pushed and counted; leaves the dispatch to the caller.
(routine enter-hook (locals hook)
  (read (+ hook (+ rom-base rom.hooks)))
  (push fn)
  (& (read (+ first symbol.function)) (require first type.symbol missing))
  (push pc)
  (& (set acc first) (goto-if (type? first type.code) code))
  (& (read (+ acc closure.code)) (require acc type.closure missing))
  code
  (set fn first)
  (read (+ fn code.entry))
  (& (set pc first) (return))
  missing
  (halt halt.no-hook))

(routine interpose-and-retry
  (set pc (- pc 1))
  (set micro-depth 0)
  (call interpose)
  (dispatch))

;; Calls a hook so that the process goes on unchanged when it returns, by way of `restore`.
;; The saved pc is untagged, so that a backtrace shows this frame once.
(routine interpose (locals hook argument)
  (push acc)
  (& (push nargs) (set nargs 1))
  (push (untraced pc))
  (& (push argument) (set pc (as type.return-address (* 2 variable.restore-stub))))
  (& (set enter-hook:hook hook) (goto enter-hook)))

(byte-code restore
  (set pc (as type.return-address pop))
  (set nargs pop)
  (give pop))

;;; Errors. Their hooks do not return.

(routine wrong-type (locals object expected)
  (push object)
  (push expected)
  (replace-with hook.wrong-type 2))

(routine not-a-symbol (reject acc type.symbol))
(routine not-a-symbol-on-stack (reject pop type.symbol))
(routine not-a-fixnum (reject acc type.fixnum))

(routine undefined-function
  (push acc)
  (replace-with hook.undefined-function 1))

(routine wrong-argument-count
  (push fn)
  (push nargs)
  (replace-with hook.wrong-argument-count 2))

(routine refuse (locals reason)
  (push reason)
  (replace-with hook.refused 1))
