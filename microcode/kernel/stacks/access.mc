;;; Reading the stack of any process, wherever it lies.

;; Takes a stack address that the process is using. If the word is on the hardware stack, gives a
;; buffer of 0 and its address as the running process sees it. If not, gives its buffer and its
;; address in memory.
(routine locate (locals process address buffer index block placement)
  (read (+ process process.placement))
  (set index (- -1 address))
  (set index (shr index block-shift))
  (set placement first)
  (look-up-block block placement index)
  (set buffer 0)
  (when (= first process)
    (when (= second 0)
      (set address (+ address placement))
      (& (set address (- address spbas)) (return))))
  (set find-buffer:process process)
  (& (set find-buffer:index index) (call find-buffer))
  (set buffer find-buffer:buffer)
  (set address (and address (- block-words 1)))
  (set address (+ address buffer))
  (& (set address (+ address buffer.contents)) (return)))

(byte-code sp
  (give sp))

;; Gives `absent` for an address that the process is not using.
(byte-code stack-ref (locals process top)
  (& (set check-authority:process pop) (call check-authority))
  (& (set process check-authority:process) (require acc type.fixnum not-a-fixnum))
  (read (+ process process.saved-sp))
  (if (= process current)
    (set top sp)
    (set top first))
  (goto-if (< acc top) outside)
  (goto-if (>= acc 0) outside)
  (set locate:process process)
  (& (set locate:address acc) (call locate))
  (when (= locate:buffer 0)
    (set si locate:address)
    (& (set acc (si 0)) (goto found)))
  (read locate:address)
  (set acc first)
  found
  (on-found acc)
  (dispatch)
  outside
  (give (as type.absent 0)))
