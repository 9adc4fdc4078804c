;;; Bounded buffers. The port is the last input, so that a waiting process has it in acc.

(byte-code buffer-put (locals body index count)
  (& (read (+ acc bounded-buffer.body)) (require acc type.write-port wrong))
  (& (set body first) (read (+ acc bounded-buffer.oldest)))
  (set index (+ first second))
  (& (set count second) (read (+ body vector.length)))
  (goto-if (= count first) full)
  (when (>= index first)
    (set index (- index first)))
  (write (+ acc bounded-buffer.count) (+ count 1))
  (& (set broadcast:queue (untraced (+ acc bounded-buffer.readers))) (call broadcast))
  (set index (+ body index))
  (set stored:object body)
  (& (set acc pop) (write (+ index vector.words) pop) (after-store))

  full
  (set wait-for-broadcast:queue (untraced (+ acc bounded-buffer.writers)))
  (goto-if (= operand patience.hang) wait-for-broadcast)
  (& (set sp (+ sp 1)) (goto would-hang))
  wrong
  (reject acc type.write-port))

(byte-code buffer-get (locals body index count address)
  (& (read (+ acc bounded-buffer.body)) (require acc type.read-port wrong))
  (& (set body first) (read (+ acc bounded-buffer.oldest)))
  (& (set count (- second 1)) (goto-if (negative? (- second 1)) none))
  (set address (+ body first))
  (& (set index (+ first 1)) (read (+ body vector.length)))
  (when (= index first)
    (set index 0))
  (write-cell (+ acc bounded-buffer.oldest) index count)
  (& (set broadcast:queue (untraced (+ acc bounded-buffer.writers))) (call broadcast))
  (before-store (+ address vector.words))
  (read (+ address vector.words))
  (write (+ address vector.words) empty)
  (give first)

  none
  (set wait-for-broadcast:queue (untraced (+ acc bounded-buffer.readers)))
  (goto-if (= operand patience.hang) wait-for-broadcast)
  (goto would-hang)
  wrong
  (reject acc type.read-port))
