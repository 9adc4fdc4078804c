;;; Sealing the stacks, from the highest pid down. A stack is sealed at an instant when the marker has
;;; every pointer in it, and is not looked at again. From then on its process makes marked things.
;;;
;;; The marker passes over the whole stack, and then over the D-blocks written since, until the process
;;; has not run during a pass. A D-block's flag is cleared before its words are read, so a write at any
;;; later time is seen. The process may move or end at any pause, so it is looked up again after each.

;; After so many passes the pacer is asked for long turns; after so many, the process is detained.
(constant passes-in-short-turns 5)
(constant passes-before-detention 16)

;; Rather than trace them, a later pass keeps this many pointers on the marker's stack.
(constant most-pointers-kept 256)

;; Called, while sealing, as any process is resumed.
(routine choose-colour (locals pid)
  (read (+ current process.identity))
  (set pid (and first identity.pid))
  (goto-if (> pid unsealed) make-marked)
  (set newborn white)
  (set free (as type.cons free))
  (return-if (< pid unsealed))
  (& (set psw (or psw psw.disturbed)) (return)))

(routine make-marked
  (set newborn black)
  (& (set free (flagged free)) (return)))

(routine seal-stacks
  (read variable.pid-limit)
  (set psw (or psw psw.guarding))
  (set unsealed first)
  (loop
    (pause-at-hap)
    (read (+ unsealed table.processes))
    (if (type? first type.process)
      (call seal-stack)
      (call count-sealed))
    (while (> unsealed 0)))
  (return))

(routine count-sealed
  (& (set unsealed (- unsealed 1)) (return-if (> unsealed 1)))
  (& (set psw (and-not psw psw.sealing)) (goto make-marked)))

;; Takes the process in `first`. Tracing may take any time, so only the first pass does it on the way.
(routine seal-stack (locals passes)
  (& (set shade:word first) (call shade))
  (write variable.stack-passes 0)
  (push 0)
  (loop
    (set psw (and-not psw psw.disturbed))
    (write-cell variable.scan-cursor 0 0)
    (call pass-over-stack)
    (while (bits? psw psw.disturbed))
    (read variable.stack-passes)
    (& (set passes (+ first 1)) (write variable.stack-passes (+ first 1)))
    (when (= passes passes-in-short-turns)
      (write pacer.turns-to-review 0))
    (set set-detention:bit status.detained)
    (call-if (>= passes passes-before-detention) set-detention))
  (read variable.stack-passes)
  (write variable.stack-passes 0)
  (set set-detention:bit 0)
  (call-if (>= first passes-before-detention) set-detention)
  (call count-sealed)
  (goto drain))

;; The scheduler runs the collector in place of a detained process, so the next pass is the last.
(routine set-detention (locals bit process status)
  (read (+ unsealed table.processes))
  (& (set process first) (return-if (not (type? first type.process))))
  (probe detention)
  (read (+ process process.status))
  (set status (and-not first status.detained))
  (set hap hap.preempt)
  (& (write (+ process process.status) (or status bit)) (return)))

(routine run-collector-instead
  (goto-if hap? schedule)
  (goto schedule:collector))

;; From the oldest frame to the newest, a span at a time: a block in the first pass, and then a D-block.
;; `variable.scan-cursor` runs up to `variable.scan-end`, the end of the span in hand, unless both are
;; the end of the next. It does not pause between finding that it is done and returning.
(routine pass-over-stack (locals process top cursor end span passes)
  (loop
    (pause-at-hap)
    (read (+ unsealed table.processes))
    (& (set process (untraced first)) (return-if (not (type? first type.process))))
    (read variable.stack-passes)
    (& (set passes first) (read variable.scan-cursor))
    (set span d-block-words)
    (when (= passes 0)
      (set span block-words))
    (set cursor first)
    (& (set end second) (read (+ process process.saved-sp)))
    (set top first)
    (set open-span:is-new 0)
    (when (= cursor end)
      (when (bits? second status.whole)
        (call-if (/= passes 0) skip-clean))
      (set open-span:is-new 1)
      (set cursor (- end span)))
    (return-if (>= top end))
    (when (< cursor top)
      (set cursor top))
    (call open-span)
    (when (= cursor end)
      (set end (- end span))
      (set cursor end))
    (write-cell variable.scan-cursor cursor end)
    (if (= passes 0)
      (block
        (call drain)
        (push 0))
      (call-if (< sp (- 0 most-pointers-kept)) shade-kept)))

  ;; Moves `end` past the clean D-blocks of a whole stack, at two cycles each, or until a hap.
  skip-clean
  (read (+ process process.placement))
  (set passes (- first spbas))
  (set passes (- passes d-block-words))
  (set cursor (+ end passes))
  (set end (+ top passes))
  (set end (+ end block-words))
  (loop
    (while (>= cursor end))
    (repeat 4
      (goto-if (not (zero? (dirty-test cursor dirty-since-scan))) skipped)
      (probe d-block-skipped)
      (& (set cursor (- cursor d-block-words)) (goto-if hap? skipped))))
  skipped
  (set end (- cursor passes))
  (& (set passes 1) (return)))

;; Pushes the pointers from `pass-over-stack:cursor` up to the end of the span, and moves that on. It stops
;; early at a hap. A new span has its flags cleared first, and in a later pass is skipped if they were.
(routine open-span (locals is-new address end flags word)
  (set locate:process pass-over-stack:process)
  (& (set locate:address pass-over-stack:cursor) (call locate))
  (set address locate:address)
  (set end (- pass-over-stack:end pass-over-stack:cursor))
  (set end (+ end address))
  (goto-if (/= locate:buffer 0) swapped)

  (when (/= is-new 0)
    (set word (- end d-block-words))
    (set flags (dirty-clear word dirty-since-scan))
    (if (= pass-over-stack:passes 0)
      (repeat 3
        (set word (- word d-block-words))
        (do (dirty-clear word dirty-since-scan)))
      (goto-if (= flags 0) clean))
    (probe span-scanned))
  (set si address)
  (loop
    (& (set word si++) (goto-if hap? stopped))
    (push-if-pointer word)
    (until (= si end)))
  (& (set address end) (goto moved))
  stopped
  (& (set address (- si 1)) (goto moved))

  swapped
  (when (/= is-new 0)
    (read (+ locate:buffer buffer.unscanned))
    (set flags 15)
    (when (/= pass-over-stack:passes 0)
      (set flags (extract pass-over-stack:cursor d-block-shift 3))
      (set flags (shl 1 flags))
      (goto-if (not (bits? first flags)) clean))
    (probe span-scanned)
    (write (+ locate:buffer buffer.unscanned) (and-not first flags)))
  (when (& (set gather:cursor address) (bits? address 1))
    (read address)
    (set gather:cursor (+ address 1))
    (push-if-pointer first))
  (& (set gather:end end) (call gather))
  (set address gather:cursor)

  moved
  (set address (- end address))
  (& (set pass-over-stack:cursor (- pass-over-stack:end address)) (return))

  clean
  (probe d-block-skipped)
  (& (set pass-over-stack:cursor pass-over-stack:end) (return)))

;; Shades the pointers on the marker's stack, down to the word that ends them.
(routine shade-kept
  (loop
    (pause-at-hap)
    (return-if (immediate? (stack 0)))
    (& (set shade:word pop) (call shade))))
