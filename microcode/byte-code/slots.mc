;;; Who has each slot of the tables of bindings. A symbol gets the lowest free slot when it is first
;;; bound, and the collector frees the slots of dead symbols.
;;;
;;; Every fourth slot is for the symbols that the compiler has no notes on, such as the gensyms that
;;; `progv` binds. The rest are for declared variables, which so stay low however many those are.

;; Each kind has a chain of entries, one for each of its slots in order, in regions that nothing traces.
;; An entry is the symbol, or nil if the slot is free. A word of type `region` says where the chain goes
;; on, and a fixnum ends it and says how many more entries fit there.
(record slot-chain
  cursor slot           ; an entry and its slot; none before it is free
  head                  ; the first word of the chain
  spare)

(constant declared-slots variable.slot-chains)
(constant other-slots (+ declared-slots slot-chain.words))
(constant slot-kind-bits 6)
(constant other-kind 2)
(constant entries-per-region 512)
(constant slot-region-size (+ region-overhead entries-per-region))

;; A collection is asked for when this many slots, and as many as outlived the last, have been given.
(constant slots-between-collections 4096)

(assert (= vector.words 4) "the first slots of each kind are worked out for this header")

(routine open-slot-chains (locals entry)
  (set entry (+ declared-slots slot-chain.head))
  (write-cell declared-slots entry vector.words)
  (set entry (+ other-slots slot-chain.head))
  (write-cell other-slots entry 10)
  (set entry slots-between-collections)
  (& (write variable.slot-allowance entry) (return)))

;; Works towards a slot for the symbol in acc, and runs the byte code again.
(routine give-slot (locals chain entry slot room)
  (read (+ acc symbol.info))
  (set chain declared-slots)
  (when (type? first type.nil)
    (set chain other-slots))
  (read chain)
  (set entry first)
  (& (set slot second) (read entry))
  (loop
    (goto-if (type? first type.nil) free)
    (& (set room first) (goto-if (type? first type.fixnum) end))
    (if (type? first type.region)
      (set entry (untraced first))
      (call pass-entry))
    (until (& (read entry) hap?)))
  (& (write-cell chain entry slot) (goto retry))

  end
  (goto-if (= room 0) add-region)
  (write (+ entry 1) (- room 1))
  free
  (write entry acc)
  (write (+ acc symbol.slot) slot)
  (call pass-entry)
  (write-cell chain entry slot)
  (read variable.slot-allowance)
  (& (write variable.slot-allowance (- first 1)) (goto-if (> first 1) retry))
  (& (set want-collection:level variable.free-cells) (call want-collection))
  (goto retry)

  add-region
  (write-cell chain entry slot)
  (set take-region:size slot-region-size)
  (call take-region)
  (when (= take-region:region 0)
    (retry-after hook.memory-short (shl entries-per-region request.size.shift)))
  (set room (- entries-per-region 1))
  (write (+ take-region:region region.words) room)
  (set room (+ take-region:region region.words))
  (& (write entry (as type.region room)) (goto retry))

  pass-entry
  (set entry (+ entry 1))
  (set slot (+ slot cell.words))
  (set room (and slot slot-kind-bits))
  (when (= chain other-slots)
    (& (set slot (+ slot (* 3 cell.words))) (return)))
  (return-if (/= room other-kind))
  (& (set slot (+ slot cell.words)) (return)))
