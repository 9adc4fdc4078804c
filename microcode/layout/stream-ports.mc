;;; Standard input and files, as the front-end processor offers them.

;; In: the next character of standard input, `end-of-text`, or one of the two codes below.
(constant port.input (+ port.first-host 8))
(constant no-input-yet -2)      ; the host will raise the channel when there is some
(constant unreadable-input -3)  ; stands for a line that is not text

;; Each use of a file has a port of its own, so that processes cannot get in each other's way. The
;; machine sends it text, and then a request, negated. It reads back a status, the length of the
;; reply, and the reply. The port then ends, unless it has a file open for output.
(constant port.new-file (+ port.first-host 9))      ; in: the number of a new such port
(constant port.first-file (+ port.first-host 256))

(enum file-request
  ;; The text is the name of a file.
  (read 1) read-source          ; the reply is its contents
  probe                         ; the reply is its true name
  delete
  replace append overwrite      ; these open it for output; the reply is empty unless it exists
  ;; The text is the output.
  commit discard
  exists                        ; as `probe`, but the reply is empty
  name)                         ; the text is a number from `port.job-file`, in decimal

;; With the last two, the reply says why.
(enum file-status done missing failed)
