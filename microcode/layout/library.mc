;;; The objects of the library, whose words only TAO looks into.

;; Any array but a simple vector or string. `vector.length` is its fill pointer, or else its size.
(record array (vector 4)
  rank dimensions size
  storage offset        ; the vector or array that has its elements, and where they start there
  element-type          ; #t, character or bit
  has-fill-pointer adjustable displaced spare
  rows columns)         ; of a matrix that is not displaced; otherwise 0

;; Entries are numbered in the order in which they were made.
(record hash-table (object 2)
  test                  ; eq, eql, equal or equalp
  buckets               ; a vector of the first entry of each chain; its length is a power of two
  entries               ; a vector with the four words of each entry
  used                  ; how much of that vector has ever held an entry
  free                  ; the chain of entries that were removed
  count)

(record entry key value hash next)

(record stream (object 2)
  put                   ; a function of the stream and a character; nil if it takes no output
  column
  source                ; the reader's source; nil if it gives no input
  finish                ; nil, or a function of the stream and of whether to abort, for `close`
  state                 ; belongs to those functions
  name closed spare)
