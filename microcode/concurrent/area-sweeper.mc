;;; The sweepers of the five areas. Each merges every run of garbage and free chunks into one chunk,
;;; and frees a region that is all one run. They write to no live object: the colours swap instead.
;;;
;;; Objects made during the sweep are black wherever they lie. The sweeper's cursor stays at the
;;; start of an object or chunk over a pause, since allocation only splits chunks; and the run behind
;;; it is on no list, so nothing is allocated there.

;; First takes the unmarked symbols out of their buckets. `place` is in a bucket or a marked symbol.
(routine symbol-sweeper (locals bucket place symbol end)
  (set bucket (+ rom-base rom.buckets))
  (loop
    (set place bucket)
    (loop
      (when hap?
        (push bucket)
        (& (push place) (call pause))
        (set place pop)
        (set bucket pop))
      (read place)
      (set symbol first)
      (until (< symbol permanent-end))
      (read symbol)
      (if (same-type? first white)
        (block
          (read (+ symbol symbol.next))
          (write place first))
        (set place (+ symbol symbol.next))))
    (set bucket (+ bucket 1))
    (set end (+ rom-base rom.words))
    (until (= bucket end)))
  (fall-into area-sweeper))

(routine area-sweeper (locals area region cursor end run live held size)
  (set area (- current (collector-process collector.first-area-sweeper)))
  (set area (shl area (- area-shift 4)))
  (set area (+ area table.areas))
  (read (+ area area.regions))
  (set live 0)
  (write-cell (+ area area.regions) 0 first)

  next-region
  (read (+ area area.unswept))
  (& (set region first) (read first) (goto-if (= first 0) finish))
  (set cursor (+ region region.words))
  (set end (+ region first))
  (set end (- end region-trailer-words))
  (set run cursor)

  ;; The open chunk has no header, so it is known by its address.
  resume
  (read (+ area area.pointer))
  (when (& (set held first) (= first second))
    (set held 0))

  next
  (goto-if hap? interrupted)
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

  interrupted
  (push area)
  (push cursor)
  (push end)
  (push run)
  (& (push live) (call pause))
  (set live pop)
  (set run pop)
  (set end pop)
  (set cursor pop)
  (& (set area pop) (goto resume))

  region-swept
  (read (+ area area.unswept))
  (& (set region first) (read first))
  (set size (untraced first))
  (write (+ area area.unswept) second)
  (set held (+ region region.words))
  (goto-if (= run held) region-empty)
  (call-if (/= run cursor) list-run)
  (read (+ area area.regions))
  (write (+ region region.next) first)
  (& (write (+ area area.regions) region) (goto next-region))

  region-empty
  (read (+ area area.size))
  (write (+ area area.size) (- first size))
  (set free-region:start region)
  (& (set free-region:end (+ region size)) (call free-region))
  (goto next-region)

  finish
  (read (+ area area.waterline))
  (set size least-allowance)
  (when (< live size)
    (set live size))
  (& (write (+ area area.free) (+ first live)) (goto end-sweeper))

  list-run
  (set add-chunk:area area)
  (set add-chunk:chunk run)
  (& (set add-chunk:size (- cursor run)) (goto add-chunk)))
