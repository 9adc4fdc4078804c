;;; Handing out cells.
;;;
;;; The free pointer cannot race the sweep frontier, because a segment has one holder at a time: a
;;; list, the allocator (`free`, `limit` and `next-chunk`), or the sweeper, which takes a segment from
;;; either of the others before it starts on it. So a whole segment lies ahead of the frontier or
;;; behind it, and the invariant is:
;;;
;;;   `free` has its flag set exactly when the allocator's segment is still to be swept.
;;;
;;; A new cell takes that flag as its mark. A collector that `marks-new-cells` sets it while marking too,
;;; whenever `newborn` is black.

;; A process that is being told that memory is out may use the reserve, down to this many cells.
;; Of main memory it may use this many words, though each try at an object counts.
(constant last-ration 2048)
(constant ration-words 8192)

;; Reads the cells that are free into a register, and the reserve into `first`.
(macro read-cells-and-reserve (cells)
  (read variable.free-cells)
  (& (set cells first) (read (+ variable.reserves reserve.level))))

;; Called when `free` has reached `limit`. Returns with a cell at hand, or stalls the process.
(routine more-cells
  (goto-if (bits? psw psw.rationing) ration-cells)
  (goto-if (/= next-chunk 0) open-chunk)
  (call take-segment-if-spare)
  (goto-if hap? retry)
  (fall-into open-chunk))

(routine open-chunk (locals gap)
  (read next-chunk)
  (set gap (- next-chunk free))
  (set free (keep (+ free gap)))
  (set words-skipped (+ words-skipped gap))
  (set limit first)
  (& (set next-chunk second) (return)))

(routine take-segment-if-spare
  (read-cells-and-reserve ration-cells:rest)
  (when (<= ration-cells:rest first)
    (do micro-stack)
    (& (set psw (or psw psw.rationing)) (goto ration-cells:short)))
  (read (+ current process.status))
  (goto-if (not (bits? first status.rationed)) take-segment)
  (set take-segment:segment (and-not first status.rationed))
  (write (+ current process.status) take-segment:segment)
  (fall-into take-segment))

;; Gives the allocator a segment, with `next-chunk` at its first chunk. There must be a free cell.
(routine take-segment (locals segment list summary count)
  (& (set list variable.swept-segments) (read variable.swept-segments))
  (set words-skipped (- words-skipped free))
  (set free (as type.cons 0))
  (set limit 0)
  (assemble-when marks-new-cells
    (when (bits? psw psw.marking)
      (when (same-type? newborn black)
        (set free (flagged free)))))
  (& (set segment first) (goto-if (/= first 0) listed))
  (read variable.cells-end)
  (set count first)
  (read variable.unused-segment)
  (& (set segment first) (goto-if (/= first count) unused))
  (& (set list variable.unswept-segments) (read variable.unswept-segments))
  (set free (flagged free))
  (set segment first)

  listed
  (read segment)
  (set summary first)
  (write list second)
  (write segment (flagged 0))
  (set count (shr summary summary.free.shift))
  (set summary (and summary summary.first))
  (& (set next-chunk (+ segment summary)) (goto taken))

  unused
  (set next-chunk (+ segment segment.words))
  (set segment (+ segment segment-words))
  (write variable.unused-segment segment)
  (write-cell next-chunk segment 0)
  (write segment (flagged 0))
  (set count segment-cells)

  taken
  (assemble-when collector-is-paced
    (on-cells-taken count))
  (read variable.free-cells)
  (& (set count (- first count)) (write variable.free-cells (- first count)))
  (return-if-above-waterline count second)
  (& (set want-collection:level variable.free-cells) (goto want-collection)))

;; While only the reserve is left, cells go out one at a time, so that each comes through here. A paced
;; collector lets urgent processes have whole chunks, and takes them back as any other is resumed.
(routine ration-cells (locals rest)
  (read-cells-and-reserve rest)
  (goto-if (<= rest first) short)
  (set psw (and-not psw psw.rationing))
  (goto-if (/= next-chunk 0) open-chunk)
  (call take-segment)
  (goto retry)

  short
  (when (< priority urgent-priority)
    (read (+ current process.status))
    (goto-if (not (bits? first status.rationed)) stall)
    (goto-if (<= rest last-ration) stall))
  (when (= next-chunk 0)
    (goto-if (= rest 0) stall)
    (call take-segment)
    (goto retry))
  (assemble-when collector-is-paced
    (goto-if (>= priority urgent-priority) open-chunk))
  (call open-chunk)
  (& (set shorten-chunk:end (untraced (+ free 2))) (goto shorten-chunk))

  stall
  (probe stall)
  (read (+ variable.futile eventcount.count))
  (retry-after hook.cells-short first))

;; Puts the cells at hand from `end` on back among the chunks to come.
(routine shorten-chunk (locals end)
  (return-if (= end limit))
  (write-cell end limit next-chunk)
  (set next-chunk end)
  (& (set limit end) (return)))

;; Takes the count of futile collections at the time of the stall. Gives #t once there are cells,
;; or () if a whole collection has failed to find enough.
(byte-code await-cells (locals cells)
  (when (>= priority urgent-priority)
    (read variable.free-cells)
    (goto-if (> first 0) op-true)
    (write (+ variable.reserves reserve.ran-out) 1)
    (write variable.urgent-stalled 1))
  (read (+ variable.futile eventcount.count))
  (goto-if (/= first acc) refuse-memory)
  (read-cells-and-reserve cells)
  (goto-if (> cells first) op-true)
  (& (set want-collection:level variable.free-cells) (call want-collection))
  (write variable.stalled 1)
  (wait-for-collector variable.futile))

;; Ends a byte code with (), and leaves the process enough to signal the error with.
(routine refuse-memory (locals status)
  (set status ration-words)
  (write-cell variable.rationed-process current status)
  (read (+ current process.status))
  (set status (or first status.rationed))
  (& (write (+ current process.status) status) (goto op-nil)))

;; Gives the words of all the cells ever handed out, modulo 2^32.
(byte-code cells-taken
  (give (untraced (- free words-skipped))))
