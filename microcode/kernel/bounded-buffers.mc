;;; Bounded buffers. An item goes straight to the most urgent reader that waits, and a free place to
;;; the most urgent writer. The port is the last input, so that a waiting process has it in acc; a
;;; waiting writer has its item on top of its stack.

(byte-code buffer-put (locals queue body index count)
  (before-allocation)
  (& (read (+ acc bounded-buffer.body)) (require acc type.write-port wrong))
  (& (set body first) (read (+ acc bounded-buffer.oldest)))
  (set index (+ first second))
  (& (set count second) (read (+ body vector.length)))
  (set queue (untraced (+ acc bounded-buffer.ranked)))
  (goto-if (= count first) full)
  (when (>= index first)
    (set index (- index first)))
  (call before-taking)
  (read queue)
  (goto-if (/= first queue) hand-over)
  (write (+ acc bounded-buffer.count) (+ count 1))
  (set index (+ body index))
  (set stored:object body)
  (& (set acc pop) (write (+ index vector.words) pop) (after-store))

  hand-over
  (set deliver-in-rank:word (stack 0))
  (barrier deliver-in-rank:word)
  (& (set wake-at-buffer:queue queue) (goto-if hap? retry))
  (& (set acc pop) (goto wake-at-buffer))

  full
  (unless-patient no-room)
  (& (set wait-at-buffer:queue queue) (goto wait-at-buffer))
  no-room
  (& (set sp (+ sp 1)) (goto would-hang))
  wrong
  (reject acc type.write-port))

(routine wait-at-buffer (locals queue)
  (& (set need-ranks:queue queue) (call need-ranks))
  (set wait-in-rank:parcel queue)
  (& (set wait-in-rank:queue queue) (goto wait-in-rank)))

;; Ends a byte code by handing `deliver-in-rank:word` to the first waiter.
(routine wake-at-buffer (locals queue)
  (& (set deliver-in-rank:queue queue) (read queue))
  (set deliver-in-rank:process (- first process.link))
  (read (+ deliver-in-rank:process process.status))
  (& (set deliver-in-rank:status first) (call deliver-in-rank))
  (call make-ready:plain)
  (call wake:made-ready)
  (dispatch))

(byte-code buffer-get (locals queue body index count address writer next)
  (before-allocation)
  (& (read (+ acc bounded-buffer.body)) (require acc type.read-port wrong))
  (set queue (untraced (+ acc bounded-buffer.ranked)))
  (& (set body first) (read (+ acc bounded-buffer.oldest)))
  (& (set count second) (goto-if (= second 0) none))
  (set address (+ body first))
  (& (set index (+ first 1)) (read (+ body vector.length)))
  (when (= index first)
    (set index 0))
  (before-store (+ address vector.words))

  ;; In a full buffer, the place of the oldest item is that of the next.
  (& (set next empty) (read queue))
  (when (& (set writer first) (/= first queue))
    (& (set waiting-item:process (- writer process.link)) (call waiting-item))
    (set next waiting-item:item)
    (goto-if hap? retry))
  (call before-taking)
  (when (= writer queue)
    (set count (- count 1)))
  (write-cell (+ acc bounded-buffer.oldest) index count)
  (read (+ address vector.words))
  (write (+ address vector.words) next)
  (set acc first)
  (& (goto-if (/= writer queue) wake-writer) (dispatch))

  wake-writer
  (set deliver-in-rank:word (as result-on-stack 0))
  (& (set wake-at-buffer:queue queue) (goto wake-at-buffer))

  none
  (unless-patient would-hang)
  (& (set wait-at-buffer:queue queue) (goto wait-at-buffer))
  wrong
  (reject acc type.read-port))

;; Gives the item of a waiting writer, shaded for storing.
(routine waiting-item (locals process item)
  (read (+ process process.saved-sp))
  (set locate:process process)
  (& (set locate:address (+ first context.words)) (call locate))
  (if (= locate:buffer 0)
    (block
      (set si locate:address)
      (set item (si 0)))
    (block
      (read locate:address)
      (set item first)))
  (on-found item)
  (barrier-and-return item))
