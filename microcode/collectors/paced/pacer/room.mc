;;; The room in a supply, while it is swept: what is free, with what has been taken since the
;;; collection began and what the sweep has yet to find.

;; Called as marking ends. No more cells can be live than that work would mark, and the first time
;; nothing else is known.
(routine note-mark-work (locals work room found)
  (read-work work)
  (read (+ pacer.cells supply.free))
  (write pacer.marked-at work)
  (set work (shl work cell-weight))
  (set found first)
  (& (set room (- second work)) (read (+ pacer.cells supply.consumed)))
  (write pacer.found-before (+ first found))
  (& (set room (+ room first)) (read (+ variable.reserves reserve.level)))
  (set work (shl first 1))
  (& (set room (- room work)) (read (+ pacer.cells supply.room)))
  (& (set work first) (read pacer.sweep-work))
  (when (/= first 0)
    (raise-to room work))
  (write (+ pacer.cells supply.room) room)
  (& (write pacer.segments-seen 0) (return)))

;; The segments come in a random order, so after this many the rest are taken to be much like them.
(constant telling-segments 32)

;; Live data may have changed, and with it the room and the work that are to come. The first pass
;; of the sweep leaves out the segments that had free cells, so a quarter more is allowed for in those.
;; Once the areas are swept, no more is to come of main memory.
(routine project-room (locals swept all found room work)
  (return-if (not (bits? psw psw.sweeping)))
  (read variable.sweep-stage)
  (set room areas-end)
  (when (= first room)
    (read (+ pacer.memory supply.free))
    (& (set room first) (read (+ pacer.memory supply.consumed)))
    (write (+ pacer.memory supply.room) (+ room first)))
  (read pacer.segments-seen)
  (& (set swept first) (read pacer.sweep-mask))
  (return-if (< swept telling-segments))
  (& (set all first) (read (+ pacer.cells supply.free)))
  (raise-to all swept)
  (& (set found first) (read (+ pacer.cells supply.consumed)))
  (& (set found (+ found first)) (read pacer.found-before))
  (set found (- found first))
  (set found (/ found swept))
  (set found (* found all))
  (set room (+ first found))
  (set found (sar found 2))
  (set room (+ room found))
  (write (+ pacer.cells supply.room) room)

  ;; The areas take part of the work at first.
  (set work (shl swept 2))
  (return-if (< work all))
  (read-work work)
  (read pacer.marked-at)
  (set work (- work first))
  (set work (/ work swept))
  (set work (* work all))
  (return-if (<= work second))
  (& (write pacer.sweep-work work) (return)))
