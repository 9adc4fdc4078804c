;;; Scanning the stacks as they were when the collection began.
;;;
;;; Each pid has a word in `table.frontiers`. Its type is white while the process is pending, so the
;;; swap of colours makes all pending at once. After that it is black, and its data is the stack address
;;; from which the words up to 0 are still to be scanned. A pending process never runs: all are begun at
;;; the start, or with `resumption-barrier` each before it is resumed.

;; Gives the address of a process's word, and starts reading it.
(routine find-frontier (locals process entry)
  (read (+ process process.identity))
  (set entry (and first identity.pid))
  (& (set entry (+ entry table.frontiers)) (read (+ entry table.frontiers)) (return)))

;; Shades a pending process, and scans its whole stack, or with `return-barrier` its running frame.
(routine begin-stack (locals process entry)
  (& (set shade:word (as type.process process)) (call shade))
  (read (+ process process.saved-sp))
  (set scan-frame:process process)
  ;; The pc on top of a context is no frame's end.
  (when (& (set scan-frame:address first) (/= first 0))
    (set scan-frame:address (+ first 1)))
  (call scan-frame)
  (assemble-when return-barrier
    (call scan-caller))
  (& (write entry (with-tag-of black scan-frame:address)) (return)))

;; Shades the words of a stack from `address` up, and leaves that at 0, or with `return-barrier` at
;; the next return address.
(routine scan-frame (locals process address word cursor)
  next-block
  (return-if (= address 0))
  (set locate:process process)
  (& (set locate:address address) (call locate))
  (set cursor locate:address)
  (loop
    (set si cursor)
    (if (= locate:buffer 0)
      (set word (si 0))
      (block
        (read cursor)
        (set word first)))
    (assemble-when return-barrier
      (return-if (type? word type.return-address)))
    (& (set shade:word word) (call-if (not (immediate? word)) shade))
    (set cursor (+ cursor 1))
    (set address (+ address 1))
    (while (bits? address (- block-words 1))))
  (goto next-block))

(assemble-if resumption-barrier
  (routine resumption-barrier
    (& (set find-frontier:process current) (call find-frontier))
    (return-if (not (same-type? first white)))
    (account gc)
    (set begin-stack:process current)
    (& (set begin-stack:entry find-frontier:entry) (call begin-stack))
    (account kernel)
    (return))

  (routine begin-all-stacks (locals pid)
    (read variable.pid-limit)
    (set pid first)
    (loop
      (read (+ pid table.processes))
      (when (type? first type.process)
        (set begin-stack:process (untraced first))
        (set begin-stack:entry (+ pid table.frontiers))
        (call begin-stack))
      (until (& (set pid (- pid 1)) (zero? (- pid 1)))))
    (return)))

;; A step's share of the stacks: so many pending processes, and about so many words. All are done up
;; to the pid in `table-front`.
(routine scan-stacks (locals words processes pid process entry)
  (read variable.table-front)
  (& (set pid first) (read variable.pid-limit))
  (return-if (>= pid first))
  (read variable.stack-steps)
  (write variable.stack-steps (+ first 1))
  (read variable.step-words)
  (set words first)
  (set processes second)
  (loop
    (read (+ pid (+ table.processes 1)))
    (return-if hap?)
    (goto-if (not (type? first type.process)) finished)
    (set process (untraced first))
    (& (set entry (+ pid (+ table.frontiers 1))) (read (+ pid (+ table.frontiers 1))))
    (when (same-type? first white)
      (& (set processes (- processes 1)) (return-if (negative? (- processes 1))))
      (set begin-stack:process process)
      (& (set begin-stack:entry entry) (call begin-stack))
      (goto again))
    (assemble-when return-barrier
      (when (/= first 0)
        (set words (+ words first))
        (set move-trap:process process)
        (& (set move-trap:entry entry) (call move-trap))
        (& (set words (- words scan-frame:address)) (goto again))))

    finished
    (& (set pid (+ pid 1)) (write variable.table-front (+ pid 1)))
    (read variable.pid-limit)
    (set words (- words 1))
    (return-if (>= pid first))
    again
    (while (> words 0)))
  (return))
