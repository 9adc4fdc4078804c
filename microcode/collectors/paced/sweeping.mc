;;; The sweep. Cells made at one time lie together and die together, so in the order of their addresses
;;; free cells would come back in lumps. This sweep takes the segments in a new random order each time,
;;; and they come back at an even pace. A segment with no marks is freed without being read.
;;;
;;; Invariant: a segment that holds a marked cell, or in which the allocator may make one, has
;;; `segment-has-marks` in `table.segments`. A segment is on a list exactly when its summary is not 0.

;; Called when the allocator takes a segment, and when a collection starts.
(routine note-allocators-segment (locals cell entry)
  (unless (bits? psw psw.marking)
    (return-if (not (flag? free))))
  (when (& (set cell next-chunk) (= next-chunk 0))
    (return-if (= limit 0))
    (set cell (- limit 2)))
  (note-marks entry cell)
  (return))

;; The passes over the segments. The first leaves out those on the list of the unswept, since only its
;; head can be taken off; the allocator may take some of them meanwhile, which the third finds.
(enum pass scattered listed remaining over)

;; The order is that of `index` = 5 `index` + an odd `step`, which visits every number below a power of 2.
(routine begin-sweep (locals count step)
  (set psw (and-not psw psw.guarding))
  (read variable.sweep-limit)
  (& (set count first) (read variable.cells-start))
  (set count (- count first))
  (set count (shr count segment-shift))
  (set count (or count 1))
  (set count (fbit-high count))
  (set count (shl 2 count))
  (read (+ variable.collections eventcount.count))
  (set step (mash first -1))
  (set step (or step 1))
  (set count (- count 1))
  (write-cell pacer.sweep-mask count step)
  (write-cell pacer.sweep-index 0 pass.scattered)
  (set step (+ first 1))
  (write pacer.swept-stamp (shl step 1))
  (set step table.main-area)
  (& (write variable.sweep-stage step) (return)))

;; Either may be what runs short, so the cells and the areas are swept by turns, from one hap to the next.
(routine sweep (locals end)
  (loop
    (pause-at-hap)
    (call sweep-segments)
    (read variable.sweep-stage)
    (set end areas-end)
    (if (= first end)
      (block
        (read pacer.sweep-pass)
        (& (set end first) (read variable.sweep-cell))
        (goto-if (/= first 0) again)
        (return-if (= end pass.over)))
      (block
        (pause-at-hap)
        (call sweep-areas)))
    again))

;; Goes on until there is a hap or no more to do. `variable.sweep-frontier` is the segment in hand.
(routine sweep-segments (locals segment entry summary)
  (read variable.sweep-cell)
  (goto-if (/= first 0) continue)
  (loop
    (return-if hap?)
    (call next-segment)
    (& (set segment next-segment:segment) (return-if (negative? next-segment:segment)))
    (goto-if (= segment 0) again)
    (set entry (shr segment segment-shift))
    (& (set entry (+ entry table.segments)) (read (+ entry table.segments)))
    (& (set summary first) (read pacer.swept-stamp))
    (goto-if (= summary first) again)
    (write entry first)
    (write variable.sweep-frontier segment)
    (& (set reclaim-segment:segment segment) (call reclaim-segment))
    (set entry (+ segment segment.words))
    (assemble-when (not stress)
      (goto-if (/= summary segment-has-marks) unmarked))
    (write-cell variable.sweep-cell entry entry)
    (write-cell variable.sweep-chunk 0 0)

    continue
    (call sweep-segment)
    (& (set summary sweep-segment:summary) (return-if (negative? sweep-segment:summary)))
    (read variable.sweep-frontier)
    (write variable.sweep-cell 0)
    (& (set segment first) (goto swept))

    unmarked
    (set summary (+ segment segment-words))
    (write-cell entry summary 0)
    (set summary (or (shl segment-cells summary.free.shift) segment.words))

    swept
    (set offer-segment:segment segment)
    (set offer-segment:summary summary)
    (call-if (/= summary 0) offer-segment)
    again))

;; Gives a segment that is on no list, and may have been swept; or 0 for none this time; or -1 at the end.
(routine next-segment (locals segment index pass mask)
  (read pacer.sweep-index)
  (set index first)
  (set pass second)
  (set segment -1)
  (return-if (= pass pass.over))
  (goto-if (= pass pass.listed) listed)
  (read pacer.segments-seen)
  (write pacer.segments-seen (+ first 1))
  (read pacer.sweep-mask)
  (set segment (shl index 2))
  (set index (+ index segment))
  (set index (+ index second))
  (when (& (set index (and index first)) (zero? (and index first)))
    (set pass (+ pass 1)))
  (write-cell pacer.sweep-index index pass)
  (read variable.cells-start)
  (set segment (shl index segment-shift))
  (& (set segment (+ segment first)) (read variable.sweep-limit))
  (goto-if (>= segment first) none)
  (read segment)
  (return-if (= first 0))
  none
  (& (set segment 0) (return))

  listed
  (read variable.unswept-segments)
  (when (& (set segment first) (= first 0))
    (& (write pacer.sweep-pass pass.remaining) (return)))
  (read segment)
  (write variable.unswept-segments second)
  (set index (shr first summary.free.shift))
  (read variable.free-cells)
  (write segment (flagged 0))
  (& (write variable.free-cells (- first index)) (return)))

(constant areas-end (area-of category-count))

;; Goes on until there is a hap or no more to do. `variable.sweep-stage` is the area in hand,
;; where main memory stands for the walk over the symbols.
(routine sweep-areas (locals done area)
  (read variable.sweep-stage)
  (set area first)
  (loop
    (set done table.main-area)
    (if (= area done)
      (block
        (call drop-unmarked-symbols)
        (set done drop-unmarked-symbols:done))
      (block
        (& (set sweep-area:area area) (call sweep-area))
        (set done sweep-area:done)))
    (return-if (= done 0))
    (set area (+ area area.words))
    (write variable.sweep-stage area)
    (set done areas-end)
    (return-if (= area done))
    (& (set begin-area-sweep:area area) (call begin-area-sweep))
    (until hap?))
  (return))
