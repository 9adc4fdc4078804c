;;; Vectors, strings, and unchecked access to words, objects and ports.

;; Pops an object and checks an index into it. Leaves the element's address, less `vector.words`.
(macro find-element (type object index address)
  (& (set object pop) (require pop type wrong-object))
  (read (+ object vector.length))
  (set address (+ object index))
  (goto-if (index? index first type.fixnum) found)
  (push object)
  (push index)
  (replace-with hook.bad-index 2)
  wrong-object
  (reject pop type)
  found)

(byte-code vector-ref (locals object address)
  (find-element type.vector object acc address)
  (read (+ address vector.words))
  (give first))

(byte-code string-ref (locals object address)
  (find-element type.string object acc address)
  (read (+ address vector.words))
  (give first))

(byte-code vector-set (locals index address)
  (set index pop)
  (find-element type.vector stored:object index address)
  (before-store (+ address vector.words))
  (& (write (+ address vector.words) acc) (after-store)))

;; No barrier: a character is immediate.
(byte-code string-set (locals object index address)
  (set index pop)
  (find-element type.string object index address)
  (& (write (+ address vector.words) acc) (require acc type.character wrong) (dispatch))
  wrong
  (reject acc type.character))

(byte-code slot
  (read (+ acc operand))
  (give first))

(byte-code ref
  (read (+ pop acc))
  (give first))

(byte-code set
  (set operand pop)
  (fall-into op-set-slot))

(byte-code set-slot (locals address)
  (set stored:object pop)
  (set address (+ stored:object operand))
  (before-store address)
  (& (write address acc) (after-store)))

;; Stores only over (), so that processes that race to fill a slot agree. Gives what is there then.
(byte-code install (locals address)
  (set address pop)
  (set stored:object pop)
  (& (set address (+ stored:object address)) (read (+ stored:object address)))
  (goto-if (not (type? first type.nil)) taken)
  (& (write address acc) (after-store))
  taken
  (give first))

(byte-code type-of
  (give (untraced (tag-of acc (- type-count 1)))))

(byte-code retag
  (give (with-tag acc pop)))

;; Leaves the object as `unfinished`, which the markers do not look into, and pushes the address
;; that `fill` has reached.
(byte-code allocate
  (before-allocation)
  (set allocate:size (+ acc 1))
  (set allocate:size (and-not allocate:size 1))
  (set allocate:area (shl operand area-shift))
  (set allocate:area (+ allocate:area table.areas))
  (call allocate)
  (push (+ allocate:object object.words))
  (give (as type.unfinished allocate:object)))

;; A collector that allocation pays for counts so many words of a large object as one allocation.
(constant fill-step-words 16)

;; The object may have been marked while unfinished, so the word that fills it needs the barrier.
(byte-code fill (locals address word end)
  (read acc)
  (set address pop)
  (set word (stack 0))
  (set end (+ acc first))
  (loop
    (write-cell address word word)
    (set address (+ address 2))
    (until (= address end))
    (assemble-when collector-has-budget
      (unless (bits? address (- fill-step-words 1))
        (on-allocated)
        (before-allocation)))
    (when hap?
      (& (push address) (goto retry))))
  (set sp (+ sp 1))
  (barrier word)
  (give (with-tag pop acc)))

(byte-code in
  (give (untraced (in acc))))

(byte-code out
  (& (out pop acc) (dispatch)))

(byte-code cycles
  (give cycles))

;; Gives the structure if its first slot is acc. The hook decides about any other object.
(byte-code check-instance (locals object)
  (& (set object (stack 0)) (require (stack 0) type.structure other))
  (read (+ object object.words))
  (goto-if (not (same? first acc)) other)
  (give pop)
  other
  (generic hook.check-instance))
