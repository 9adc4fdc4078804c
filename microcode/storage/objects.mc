;;; Handing out objects, from the chunk that their area has open.

(constant region-size (* 16 1024))

(constant default-waterline (* 64 1024))

;; Lets an area take as many words as are live in it before it falls to its waterline. Every collection
;; sweeps the cell area, so it is not worth starting one for fewer words than that has.
(routine renew-allowance (locals area words least)
  (read variable.cells-start)
  (set least (- second first))
  (read (+ area area.waterline))
  (when (< words least)
    (set words least))
  (& (write (+ area area.free) (+ first words)) (return)))

;; Takes an area and an even size; gives the object with only its header written. The caller fills
;; it before the next hap check. If the open chunk is too small the byte code is run again, so it
;; must not have changed anything yet.
(routine allocate (locals area size object end header)
  (read (+ area area.pointer))
  (set header (with-tag-of newborn size))
  (set end (+ first size))
  (goto-if (> end second) too-small)
  (probe object-allocated)
  (set object first)
  (on-allocated)
  (write (+ area area.pointer) end)
  (& (write-cell object header 0) (return))

  too-small
  (set open-another:area area)
  (& (set open-another:size size) (goto open-another)))

;; One step towards an open chunk of `size` words: closes the old one, or opens a new one.
;; Takes the area's pointer and limit in `first` and `second`.
(routine open-another (locals area size chunk words)
  (& (set words (- second first)) (goto-if (zero? (- second first)) closed))
  (set add-chunk:chunk first)
  (write-cell (+ area area.pointer) 0 0)
  (set add-chunk:area area)
  (& (set add-chunk:size words) (call add-chunk))
  (read (+ area area.free))
  (& (write (+ area area.free) (+ first words)) (goto retry))

  closed
  (set find-chunk:area area)
  (& (set find-chunk:size size) (call find-chunk))
  (& (set chunk find-chunk:chunk) (goto-if (= find-chunk:chunk 0) grow))
  (set words find-chunk:words)
  (set remove-chunk:area area)
  (& (set remove-chunk:chunk chunk) (call remove-chunk))

  open
  (set size (+ chunk words))
  (write-cell (+ area area.pointer) chunk size)
  (read (+ area area.free))
  (& (set words (- first words)) (write (+ area area.free) (- first words)))
  (goto-if (>= words second) retry)
  (& (set want-collection:level (+ area area.free)) (call want-collection))
  (goto retry)

  grow
  (goto-if hap? retry)
  (& (set region-for:size size) (call region-for))
  (& (set take-region:size region-for:size) (call take-region))
  (& (set chunk take-region:region) (goto-if (= take-region:region 0) no-memory))
  (read (+ area area.regions))
  (write (+ chunk region.next) first)
  (write (+ area area.regions) chunk)
  (read (+ area area.size))
  (write (+ area area.size) (+ first take-region:size))
  (set words (- take-region:size region-overhead))
  (& (set chunk (+ chunk region.words)) (goto open))

  no-memory
  (probe stall)
  (set area (- area table.main-area))
  (set area (shr area area-shift))
  (set size (shl size request.size.shift))
  (retry-after hook.memory-short (or size area)))

;; What `%memory-short` is told, to pass on to `memory-for`. Area 0 is main memory itself.
(fields request (area 3) (size 28))

;; Turns the size of an object into that of a new region for it.
(routine region-for (locals size)
  (set size (+ size region-overhead))
  (return-if (>= size region-size))
  (& (set size region-size) (return)))

;; Whether a request could be met now.
(byte-code memory-for (locals area)
  (set area (and acc request.area))
  (set area (shl area area-shift))
  (set find-chunk:area (+ area table.main-area))
  (& (set find-chunk:size (shr acc request.size.shift)) (call find-chunk))
  (goto-if (/= find-chunk:chunk 0) op-true)
  (& (set region-for:size (shr acc request.size.shift)) (call region-for))
  (set find-chunk:area table.main-area)
  (& (set find-chunk:size region-for:size) (call find-chunk))
  (goto-if (/= find-chunk:chunk 0) op-true)
  (give empty))
