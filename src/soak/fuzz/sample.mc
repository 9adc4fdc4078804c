;;; What the fuzzer damages: a little of every part of the language.

(option rounds 5)
(constant base (* 16 (+ rounds 1)))
(enum colour red (green 4) blue)
(record pair left right)
(registers total)

(macro twice (&rest forms) forms forms)

(routine reset (locals address count)
  (set address base)
  (set count rounds)
  (set total colour.green)
  (loop
    (probe round)
    (twice (call add-three))
    (write address total)
    (push total)
    (set count (- count 1))
    (while (> count 0)))
  (assemble-when (> rounds 2) (read address))
  (if (< total pair.words)
      (halt 1)
      (out port.first-host total))
  (halt))

(routine add-three
  (set total (+ total 3))
  (return))
