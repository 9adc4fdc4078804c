;;; Scanning the stack of a process, a D-block at a time, on the hardware stack or in its buffers.
;;;
;;; The process may run, move or end at any pause, so it is looked up again for each D-block. If it
;;; runs it is clobbered, and is scanned once more. A D-block's flag is cleared only when all its
;;; pointers have been pushed with no pause in between.

;; What `scan-process` keeps on its stack.
(record scan end pid forced)

;; Takes a pid. Skips the D-blocks that are clean, unless `forced` is all ones, as it must be the first
;; time in a collection.
(routine scan-process (locals pid forced process top start end offset)
  (push forced)
  (& (push pid) (read (+ pid table.processes)))
  (push 0)
  (& (set shade:word first) (call shade))
  (loop
    (pause-at-hap)
    (set pid (stack scan.pid))
    (read (+ pid table.processes))
    (set end (stack scan.end))
    (while (& (set process (untraced first)) (type? first type.process)))
    (read (+ process process.saved-sp))
    (set top first)
    (when (bits? second status.whole)
      (call-if (= (stack scan.forced) 0) pass-clean))
    (set start (- end d-block-words))
    (until (>= top end))
    (when (< start top)
      (set start top))
    (set locate:process process)
    (& (set locate:address start) (call locate))
    (set scan-d-block:words (- end start))
    (set scan-d-block:start start)
    (& (set scan-d-block:forced (stack scan.forced)) (call scan-d-block))
    (set (stack scan.end) (- (stack scan.end) drain:word)))
  (& (set sp (+ sp scan.words)) (return))

  ;; Moves `end` past the clean D-blocks of a whole stack, at two cycles each. Marking ends only if a
  ;; rescan fits between two runs of the process, however deep its stack and frequent its events.
  pass-clean
  (read (+ process process.placement))
  (set offset (- first spbas))
  (set offset (- offset d-block-words))
  (set start (+ end offset))
  (set end (+ top offset))
  (set end (+ end block-words))
  (loop
    (while (>= start end))
    (repeat 4
      (goto-if (not (zero? (dirty-test start dirty-since-scan))) passed)
      (probe d-block-skipped)
      (& (set start (- start d-block-words)) (goto-if hap? passed))))
  passed
  (set end (- start offset))
  (& (set (stack scan.end) end) (return)))

;; Takes the place that `locate` gave. Leaves in `drain:word` how far the scan has moved on: a
;; D-block, or nothing if a hap cut it short.
(routine scan-d-block (locals start words forced bit end word)
  (set end (+ locate:address words))
  (set di (- sp 1))
  (& (push 0) (goto-if (/= locate:buffer 0) swapped))

  (set bit (dirty-test locate:address dirty-since-scan))
  (set si locate:address)
  (goto-if (zero? (or bit forced)) clean)
  (loop
    (& (set word si++) (stop-at-hap drain))
    (push-if-pointer word)
    (until (= si end)))
  (do (dirty-clear locate:address dirty-since-scan))
  (goto finished)

  swapped
  (read (+ locate:buffer buffer.unscanned))
  (set bit (extract start d-block-shift 3))
  (set bit (shl 1 bit))
  (set forced (or forced first))
  (goto-if (not (bits? forced bit)) clean)
  (set bit (and-not first bit))
  (when (& (set gather:cursor locate:address) (bits? locate:address 1))
    (read gather:cursor)
    (set gather:cursor (+ gather:cursor 1))
    (push-if-pointer first))
  (& (set gather:end end) (call gather))
  (goto-if (/= gather:cursor end) drain)
  (write (+ locate:buffer buffer.unscanned) bit)

  finished
  (probe d-block-scanned)
  (set word d-block-words)
  moved-on
  (& (set (di 0) word) (goto drain))

  clean
  (probe d-block-skipped)
  (& (set word d-block-words) (goto moved-on)))
