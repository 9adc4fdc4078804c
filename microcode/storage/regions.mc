;;; Main memory beyond the cell area. Regions are taken from it and freed into it, where free
;;; neighbours merge: a free chunk ends in a footer, and a region in a word that is not one.

(constant region-overhead (+ region.words region-trailer-words))

(routine add-main-chunk (locals chunk size end)
  (set end (+ chunk size))
  (write (+ end -1) (as type.free-footer size))
  (set add-chunk:area table.main-area)
  (set add-chunk:chunk chunk)
  (& (set add-chunk:size size) (goto add-chunk)))

(routine remove-main-chunk (locals chunk)
  (set remove-chunk:area table.main-area)
  (& (set remove-chunk:chunk chunk) (goto remove-chunk)))

;; Gives what `find-chunk` does in main memory, but no chunk that would cut into the reserves, unless
;; urgent processes are running out of swap buffers.
(routine find-for-kernel (locals size spare)
  (read (+ table.main-area area.listed))
  (& (set spare (- first size)) (read variable.words-reserved))
  (when (< spare first)
    (read variable.buffer-credit)
    (set find-chunk:words 0)
    (goto-if (> first buffers-from-reserves) find-chunk:nothing))
  (set find-chunk:area table.main-area)
  (& (set find-chunk:size size) (goto find-chunk)))

;; Gives a region of `size` words or just over, and its true size; the region is 0 if there is none.
(routine take-region (locals size region rest end)
  (set find-chunk:area table.main-area)
  (& (set find-chunk:size size) (call find-chunk))
  (& (set region find-chunk:chunk) (return-if (= find-chunk:chunk 0)))
  (set rest (- find-chunk:words size))
  (& (set remove-main-chunk:chunk region) (call remove-main-chunk))
  (when (< rest least-chunk-words)
    (set size (+ size rest))
    (set rest 0))
  (write region (as type.region size))
  (set end (+ region size))
  (write (+ end -1) 0)
  (return-if (= rest 0))
  (set add-main-chunk:chunk end)
  (& (set add-main-chunk:size rest) (goto add-main-chunk)))

(routine free-region (locals start end)
  (& (set remove-main-chunk:chunk end) (read end))
  (when (type? first type.free)
    (& (set end (+ end first)) (call remove-main-chunk)))
  (read (+ start -1))
  (when (type? first type.free-footer)
    (set start (- start first))
    (& (set remove-main-chunk:chunk start) (call remove-main-chunk)))
  (set add-main-chunk:chunk start)
  (& (set add-main-chunk:size (- end start)) (goto add-main-chunk)))

;;; Small objects share small regions, so a survivor holds on to little. A larger object has a region
;;; to itself, which goes back to main memory with it.

(constant region-size 2048)
(constant largest-small-object 500)

;; Gives an area a region with room for an object, as one free chunk, and runs the byte code again.
;; Main memory must have a chunk for that object and a region's overhead.
(routine add-region (locals area size region)
  (set take-region:size (+ size region-overhead))
  (when (<= size largest-small-object)
    (read (+ table.main-area area.classes))
    (when (u>= first region-size)
      (set take-region:size region-size)))
  (call take-region)
  (& (set region take-region:region) (read (+ area area.regions)))
  (write (+ region region.next) first)
  (write (+ area area.regions) region)
  (read (+ area area.size))
  (write (+ area area.size) (+ first take-region:size))
  (set add-chunk:area area)
  (set add-chunk:chunk (+ region region.words))
  (& (set add-chunk:size (- take-region:size region-overhead)) (call add-chunk))
  (goto retry))
