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
  (write variable.search-cursor 0)
  (set remove-chunk:area table.main-area)
  (& (set remove-chunk:chunk chunk) (goto remove-chunk)))

;; For a byte code that `find-chunk` has failed in main memory: searches the rest of the list that the
;; size falls in. It puts a chunk that fits first, and runs the byte code again; or returns if there is
;; none. After a hap it goes on where it was, unless a chunk has left the lists.
(routine search-main-memory (locals size chunk)
  (set size find-chunk:size)
  (read variable.search-cursor)
  (set chunk first)
  (goto-if (/= second size) begin)
  (when (= chunk 0)
    begin
    (set chunk (fbit-high size))
    (read (+ chunk (+ table.main-area area.lists)))
    (set chunk first))
  (loop
    (& (read chunk) (goto-if (= chunk 0) none))
    (until (>= first size))
    (set chunk second)
    (goto-if (= chunk 0) none)
    (goto-if hap? stopped))
  (goto-if hap? stopped)
  (set add-main-chunk:size (untraced first))
  (& (set remove-main-chunk:chunk chunk) (call remove-main-chunk))
  (& (set add-main-chunk:chunk chunk) (call add-main-chunk))
  (goto retry)

  none
  (& (write variable.search-cursor 0) (return))

  stopped
  (& (write-cell variable.search-cursor chunk size) (goto retry)))

;; Gives what `find-chunk` does in main memory, but no chunk that would cut into the reserves, unless
;; urgent processes are running out of swap buffers.
(routine find-for-kernel (locals size spare)
  (read (+ table.main-area area.listed))
  (set find-chunk:size size)
  (set find-chunk:words 0)
  (& (set spare (- first size)) (read variable.words-reserved))
  (when (& (set spare (- spare first)) (negative? (- spare first)))
    (read variable.buffer-credit)
    (goto-if (> first buffers-from-reserves) find-chunk:nothing))
  (set find-chunk:area table.main-area)
  (goto find-chunk))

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

;; Takes the chunk that `find-chunk` has found, and gives a region from its top as `take-region` does.
(routine take-top-of-chunk (locals rest end)
  (set take-region:region find-chunk:chunk)
  (set end (+ find-chunk:chunk find-chunk:words))
  (set rest (- find-chunk:words find-chunk:size))
  (& (set remove-main-chunk:chunk find-chunk:chunk) (call remove-main-chunk))
  (when (>= rest least-chunk-words)
    (set add-main-chunk:chunk take-region:region)
    (& (set add-main-chunk:size rest) (call add-main-chunk))
    (set take-region:region (+ take-region:region rest)))
  (set take-region:size (- end take-region:region))
  (write take-region:region (as type.region take-region:size))
  (& (write (+ end -1) 0) (return)))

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
;;; to itself, which goes back to main memory with it. The two are cut from opposite ends of a chunk, so
;;; that small regions gather together rather than wear away the holes that large objects leave.

(constant region-size 2048)
(constant largest-small-object 500)

;; Gives an area a region with room for an object, as one free chunk, and runs the byte code again.
;; `find-chunk` must just have found the room in main memory.
(routine add-region (locals area size region)
  (read (+ table.main-area area.classes))
  (if (> size largest-small-object)
    (call take-top-of-chunk)
    (block
      (set take-region:size region-size)
      (when (u< first region-size)
        (set take-region:size find-chunk:words))
      (call take-region)))
  (& (set region take-region:region) (read (+ area area.regions)))
  (write (+ region region.next) first)
  (write (+ area area.regions) region)
  (read (+ area area.size))
  (write (+ area area.size) (+ first take-region:size))
  (set add-chunk:area area)
  (set add-chunk:chunk (+ region region.words))
  (& (set add-chunk:size (- take-region:size region-overhead)) (call add-chunk))
  (goto retry))
