;;; The free chunks of an area, listed by the power of two in their size, so nothing is searched.

(constant least-chunk-words 4)

(routine add-chunk (locals area chunk size header list next class)
  (set header (as type.free size))
  (when (< size least-chunk-words)
    (& (write chunk header) (return)))
  (& (set class (fbit-high size)) (read (+ area area.classes)))
  (set list (+ area class))
  (set class (shl 1 class))
  (set class (or first class))
  (set size (+ second size))
  (& (set list (+ list area.lists)) (read (+ list area.lists)))
  (write-cell (+ area area.classes) class size)
  (set next first)
  (write-cell chunk header next)
  (write (+ chunk chunk.referrer) list)
  (write list chunk)
  (return-if (= next 0))
  (& (write (+ next chunk.referrer) (+ chunk chunk.next)) (return)))

;; Takes a chunk off its list.
(routine remove-chunk (locals area chunk next referrer size class)
  (read (+ chunk chunk.header))
  (set size (untraced first))
  (& (set next second) (read (+ chunk chunk.referrer)))
  (& (set referrer first) (read (+ area area.classes)))
  (write referrer next)
  (set class (fbit-high size))
  (set size (- second size))
  (write (+ area area.listed) size)
  (when (/= next 0)
    (& (write (+ next chunk.referrer) referrer) (return)))
  (return-if (>= referrer permanent-end))
  (set class (shl 1 class))
  (& (write (+ area area.classes) (and-not first class)) (return)))

;; Gives a listed chunk of at least `size` words and the words that it has; the chunk is 0 if none.
;; Of the list that the size falls in, only the first chunk is tried.
(routine find-chunk (locals area size chunk words class larger)
  (set class (fbit-high size))
  (call first-of-class)
  (unless (= chunk 0)
    (return-if (>= words size)))
  (read (+ area area.classes))
  (set larger (shl -2 class))
  (& (set larger (and first larger)) (goto-if (zero? (and first larger)) nothing))
  (set class (fbit-low larger))

  first-of-class
  (set chunk (+ area class))
  (read (+ chunk area.lists))
  (& (set chunk first) (read first))
  (& (set words (untraced first)) (return))

  nothing
  (& (set chunk 0) (return)))
