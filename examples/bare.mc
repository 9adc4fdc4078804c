;;; Prints the alphabet, with no Lisp and no boot ROM.
;;;   silent asm examples/bare.mc -o bare.img --no-rom && silent run --microcode bare.img
(routine reset (locals letter)
  (set letter 65)                                       ; A
  (loop
    (out port.first-host letter)                        ; the console
    (set letter (+ letter 1))
    (while (<= letter 90)))                             ; Z
  (out port.first-host 10)                              ; a newline
  (halt))
