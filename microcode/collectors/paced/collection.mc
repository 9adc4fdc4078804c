;;; One collection, from the scheduler's start of it to the last sweep.

(enum collector collector)
(constant the-collector (+ table.collectors (* collector.collector process.words)))

;; No mutator is running. A collection begins with a rest, since the last may have only just ended.
(routine start-collection (locals process)
  (set hap-clear hap.collect)
  (goto-if (bits? psw psw.phase) schedule)
  (call enter-mark-phase)
  (call note-allocators-segment)
  (set psw (and-not psw (or psw.turn psw.review)))
  (write-cell pacer.stage 0 0)
  (write pacer.turns-to-review 2)
  (call forget-consumption)
  (set psw (or psw (or psw.sealing psw.rest-owed)))
  (set unsealed (+ max-processes 1))
  (write pacer.open-reviews most-open-reviews)
  (set noted-segment -1)
  (set process the-collector)
  (write (+ process process.cpu-low) 0)
  (& (set start-collector:process process) (call start-collector))
  (goto schedule))

;; The process stays in its queue while it runs.
(routine resume-collector (locals status)
  (set status resume-unusually:status)
  (account gc)
  (goto-if (not (bits? status status.fresh)) go-on)
  (set status (xor status status.fresh))
  (write (+ current process.status) status)
  (call open-books)
  (call mark-openly)
  (call seal-stacks)
  (call trace-grey)
  (call note-mark-work)
  (call enter-sweep-phase)
  (call begin-sweep)
  (call shrink-mark-stack)
  (call sweep)
  (call close-books)
  (pause-at-hap)
  (call relent)
  (pause-at-hap)
  (set hap hap.swept)
  (goto end-collector))

;; The open stage traces from every root but the stacks, and what dies meanwhile is freed by this very
;; collection. But stores can add to its work without end. So it leaves what they have put in the post,
;; and the allocator ends it after bringing so many reviews.
(constant most-open-reviews 8)

(routine mark-openly (locals object)
  (call scan-rom)
  (set scan-range:cursor (+ table.top-level object.words))
  (set scan-range:end (+ table.top-level process.words))
  (call scan-range)
  (finish mark-defined-symbols mark-defined-symbols:done)
  (loop
    (pause-at-hap)
    (read variable.grey)
    (return-if (bits? psw psw.guarding))
    (& (set object first) (read first) (return-if (= first 0)))
    (set scan-range:cursor (+ object object.words))
    (set scan-range:end (+ object first))
    (& (write variable.grey second) (call scan-range))))

;; Nearly every word of the ROM is small or permanent, which one comparison tells.
(routine scan-rom (locals cursor end)
  (read (+ rom-base rom.roots))
  (set cursor first)
  (loop
    (read (+ rom-base rom.end))
    (set end first)
    (loop
      (& (read cursor) (return-if (>= cursor end)))
      (& (set cursor (+ cursor 2)) (goto-if hap? look))
      (goto-if (>= first permanent-end) look)
      (while (< second permanent-end)))
    look
    (push cursor)
    (push-if-pointer first)
    (push-if-pointer second)
    (call drain)
    (set cursor drain:word)
    (pause-keeping cursor)))
