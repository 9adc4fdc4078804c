;;; The free chunks of an area, listed by the power of two in their size, so nothing is searched.

(constant least-chunk-words 4)

(routine add-chunk (locals area chunk size header list next)
  (set header (as type.free size))
  (when (< size least-chunk-words)
    (& (write chunk header) (return)))
  (set size (fbit-high size))
  (set list (+ area size))
  (& (set list (+ list area.lists)) (read (+ list area.lists)))
  (set next first)
  (write-cell chunk header next)
  (write (+ chunk chunk.referrer) list)
  (write list chunk)
  (when (/= next 0)
    (& (write (+ next chunk.referrer) (+ chunk chunk.next)) (return)))
  (read (+ area area.classes))
  (set size (shl 1 size))
  (& (write (+ area area.classes) (or first size)) (return)))

;; Takes a chunk off its list.
(routine remove-chunk (locals area chunk next referrer class)
  (read (+ chunk chunk.next))
  (set next first)
  (read (+ chunk chunk.referrer))
  (set referrer first)
  (write referrer next)
  (when (/= next 0)
    (& (write (+ next chunk.referrer) referrer) (return)))
  (return-if (>= referrer permanent-end))
  (read (+ area area.classes))
  (set class (- referrer area))
  (set class (- class area.lists))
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
