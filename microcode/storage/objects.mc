;;; Handing out objects, from the chunk that their area has open.

(constant default-waterline (* 64 1024))
(constant least-allowance (* 8 1024))

;; Lets an area take as many words as are live in it before it falls to its waterline. Every collection
;; sweeps the cell area, so it is not worth starting one for fewer words than that has. But it may
;; take only a quarter of the main memory that is free, or half of its own free chunks, so that what
;; survives lies close together.
(routine renew-allowance (locals area words least most)
  (read variable.cells-start)
  (& (set least (- second first)) (read (+ area area.listed)))
  (when (< words least)
    (set words least))
  (set least (shr first 1))
  (read (+ table.main-area area.listed))
  (set most (shr first 2))
  (when (< most least)
    (set most least))
  (read (+ area area.waterline))
  (set most (+ most least-allowance))
  (when (> words most)
    (set words most))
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

;; One step towards an open chunk of `size` words: closes the old one, adds a region, or opens a chunk.
;; Takes the area's pointer and limit in `first` and `second`.
(routine open-another (locals area size chunk words)
  (& (set words (- first second)) (goto-if (zero? (- first second)) closed))
  (set add-chunk:chunk first)
  (write-cell (+ area area.pointer) 0 0)
  (set add-chunk:area area)
  (& (set add-chunk:size (- 0 words)) (call add-chunk))
  (goto taken)

  closed
  (set find-source:area area)
  (& (set find-source:size size) (call find-source))
  (goto-if (= find-source:words 0) no-memory)
  (goto-if hap? retry)
  (& (set chunk find-source:chunk) (goto-if (= find-source:chunk 0) grow))
  (set remove-chunk:area area)
  (& (set remove-chunk:chunk chunk) (call remove-chunk))
  (set words find-source:words)

  ;; Near the reserve, only one object is let out at a time, so that each comes through here.
  (when (< find-source:spare words)
    (set add-chunk:area area)
    (set add-chunk:chunk (+ chunk size))
    (set add-chunk:size (- words size))
    (set words size)
    (call-if (/= add-chunk:size 0) add-chunk))
  (set size (+ chunk words))
  (write-cell (+ area area.pointer) chunk size)

  ;; `words` is negative for a chunk that was closed.
  taken
  (assemble-when collector-is-paced
    (on-words-taken area words))
  (read (+ area area.free))
  (& (set words (- first words)) (write (+ area area.free) (- first words)))
  (goto-if (>= words second) retry)
  (& (set want-collection:level (+ area area.free)) (call want-collection))
  (goto retry)

  grow
  (set add-region:area area)
  (& (set add-region:size size) (goto add-region))

  no-memory
  (probe stall)
  (set area (- area table.main-area))
  (set area (shr area area-shift))
  (set size (shl size request.size.shift))
  (retry-after hook.memory-short (or size area)))

;; Looks for `size` words that the running process may have. Gives a chunk of the area and its `words`;
;; or a chunk of 0, if main memory has the room; or 0 `words`. `spare` is what is free above the reserves.
(routine find-source (locals area size chunk words spare reserved half)
  (set find-chunk:area area)
  (& (set find-chunk:size size) (call find-chunk))
  (& (set chunk find-chunk:chunk) (read (+ area area.listed)))
  (set spare first)
  (when (= chunk 0)
    (set spare 0)
    (set find-chunk:area table.main-area)
    (& (set find-chunk:size (+ size region-overhead)) (call find-chunk))
    (when (= find-chunk:chunk 0)
      (call search-main-memory)
      (goto nothing)))
  (read variable.words-reserved)
  (set words find-chunk:words)
  (set reserved first)
  (read (+ table.main-area area.listed))

  ;; The area's own chunks may be too small for others, so they stand in for only half of the reserves.
  (set half (shr reserved 1))
  (when (< first half)
    (set spare 0))
  (set spare (+ spare first))
  (set spare (- spare reserved))
  (return-if (>= spare size))
  (return-if (>= priority urgent-priority))
  (read variable.rationed-process)
  (goto-if (/= first current) nothing)
  (& (write variable.ration (- second size)) (return-if (not (negative? (- second size)))))
  nothing
  (& (set words 0) (return)))

;; What `%memory-short` is told, to pass on to `memory-for`. Area 0 is main memory itself.
(fields request (area 3) (size 28))

;; Whether a request could be met now. If not, and the operand is not 0, the process is to be refused.
(byte-code memory-for (locals area)
  (set area (and acc request.area))
  (set find-source:size (shr acc request.size.shift))
  (if (= area 0)
    (block
      (& (set find-for-kernel:size (+ find-source:size region-overhead)) (call find-for-kernel))
      (goto-if (/= find-chunk:chunk 0) op-true)
      (call-if (>= find-for-kernel:spare 0) search-main-memory))
    (block
      (set area (shl area area-shift))
      (set find-source:area (+ area table.main-area))
      (call find-source)
      (goto-if (/= find-source:words 0) op-true)))
  (goto-if (/= operand 0) refuse-memory)
  (give empty))
