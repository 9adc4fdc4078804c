;;; What the top level and the host say to each other through the front-end processor.
;;; Text travels a character code at a time.

(constant port.console port.first-host)             ; out: standard output
(constant port.diagnostics (+ port.first-host 3))   ; out: standard error
(constant port.job (+ port.first-host 4))           ; in: takes the next job, and gives its kind
(constant port.job-text (+ port.first-host 5))      ; in: the job's name, then its source
(constant port.reply (+ port.first-host 6))         ; out: text that the next signal explains
(constant port.signal (+ port.first-host 7))        ; out: how the job is going

;; The machine reads a file's number in place of its name, so that no cycle depends on the name.
(constant port.job-file (+ port.first-host 11))     ; in: the number; the source comes next
(constant port.job-says-tao (+ port.first-host 12)) ; in: 1 if the name's extension is of that dialect
(constant port.job-says-cl (+ port.first-host 13))

;; Follows the name and the source, and is all that can be read after them.
(constant end-of-text -1)

(enum job
  none                  ; the host will raise the channel when it has one
  load                  ; run each form of the source
  evaluate              ; the same, but signal each run and reply with the last values
  repeat)               ; run the form last evaluated again and again, for ever

(enum signal
  run-start run-end     ; around a compiled form; a second start in a row is a repetition
  value                 ; the reply is one value, printed
  done
  failed                ; the reply is the report of the error that ended the job
  background-failure    ; an error has ended some other process, or a form in the listener
  prompt                ; the reply is what to show when the listener wants a line
  completions)          ; the reply is the names asked for, one to a line

;; In: what the host wants of the listener's attendant. It raises the channel when it has an errand.
(constant port.errand (+ port.first-host 10))

(enum errand
  none
  break                 ; Ctrl-C
  complete              ; the start of a name follows, and then `end-of-text`
  deadlock)             ; the machine is idle, though the top level wants no input
