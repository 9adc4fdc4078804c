;;; The sweeper of an area. It merges every run of garbage and free chunks into one chunk, and frees a
;;; region that is all one run. It writes to no live object: the colours swap instead.
;;;
;;; Objects made during the sweep are black wherever they lie. The cursor stays at the start of an
;;; object or chunk while the sweeper is stopped, since allocation only splits chunks; and the run
;;; behind it is on no list, so nothing is allocated there.

;; The open chunk is closed, or it could keep an empty region in the middle of main memory. But a large
;; one was opened for an object that is about to be made, and that may be what started the collection.
(routine begin-area-sweep (locals area size)
  (read (+ area area.pointer))
  (set size (- second first))
  (when (/= size 0)
    (when (< size region-size)
      (set add-chunk:chunk first)
      (set add-chunk:size size)
      (write-cell (+ area area.pointer) 0 0)
      (& (set add-chunk:area area) (call add-chunk))))
  (read (+ area area.regions))
  (write (+ area area.cursor) 0)
  (write (+ area area.live) 0)
  (& (write-cell (+ area area.regions) 0 first) (return)))

(routine sweep-area (locals area done region cursor end run live held size)
  (read (+ area area.live))
  (& (set live first) (read (+ area area.cursor)))
  (set cursor first)
  (set run second)

  ;; The first unswept region is the one in hand, if the cursor is not 0.
  next-region
  (read (+ area area.unswept))
  (& (set region first) (read first) (goto-if (= first 0) finish))
  (set end (+ region first))
  (set end (- end region-trailer-words))
  (when (= cursor 0)
    (set cursor (+ region region.words))
    (set run cursor))

  ;; The open chunk has no header, so it is known by its address.
  (read (+ area area.pointer))
  (when (& (set held first) (= first second))
    (set held 0))

  next
  (spend stopped)
  (stop-at-hap stopped)
  (& (read cursor) (trap-if (= cursor end) region-swept))
  (goto-if (= cursor held) open-chunk)
  (& (set size (untraced first)) (goto-if (type? first type.free) listed))
  (goto-if (not (same-type? first white)) survivor)
  (assemble-when stress
    (set poison-object:object cursor)
    (& (set poison-object:size size) (call poison-object)))
  absorb
  (& (set cursor (+ cursor size)) (goto next))

  listed
  (goto-if (< size least-chunk-words) absorb)
  (set remove-chunk:area area)
  (& (set remove-chunk:chunk cursor) (call remove-chunk))
  (goto absorb)

  open-chunk
  (read (+ area area.limit))
  (& (set size (- first cursor)) (goto skip))
  survivor
  (set live (+ live size))
  skip
  (call-if (/= run cursor) list-run)
  (set cursor (+ cursor size))
  (& (set run cursor) (goto next))

  stopped
  (write-cell (+ area area.cursor) cursor run)
  (write (+ area area.live) live)
  (& (set done 0) (return))

  region-swept
  (read region)
  (set size (untraced first))
  (write (+ area area.unswept) second)
  (set held (+ region region.words))
  (goto-if (= run held) region-empty)
  (call-if (/= run cursor) list-run)
  (read (+ area area.regions))
  (write (+ region region.next) first)
  (write (+ area area.regions) region)
  region-done
  (& (set cursor 0) (unless-hap next-region))
  (goto stopped)

  region-empty
  (read (+ area area.size))
  (write (+ area area.size) (- first size))
  (set free-region:start region)
  (& (set free-region:end (+ region size)) (call free-region))
  (goto region-done)

  finish
  (set renew-allowance:area area)
  (& (set renew-allowance:words live) (call renew-allowance))
  (& (set done 1) (return))

  list-run
  (set add-chunk:area area)
  (set add-chunk:chunk run)
  (& (set add-chunk:size (- cursor run)) (goto add-chunk)))
