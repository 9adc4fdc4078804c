;;; The types in a word's tag. They are ordered so that one comparison tells how to trace a word.

(enum type
  ;; Immediate words. Raw numbers and untraced addresses are fixnums.
  fixnum
  nil
  character
  float                 ; IEEE single
  unbound               ; the value or function of a symbol that has none
  absent                ; an optional argument not given; a variable not bound in this process
  no-values
  return-address        ; a byte-code address; the word above it on the stack is its function
  catch-link            ; these three head a record on the stack, and point at the one before
  protect-link
  binding-link
  poison                ; what a stress image writes over garbage
  ;; The first word of an object, or of free space. Its data is the size in words.
  (colour-a 16)         ; one colour means marked and the other not; they swap after each sweep
  colour-b
  permanent             ; outside the heap
  free
  free-footer           ; the last word of a free chunk of main memory
  region
  ;; Pointers to a cell.
  (cons 24)
  values                ; two or more values, as a list
  ;; Pointers to an object with no pointers in it.
  (unfinished 32)       ; not yet filled, so its contents mean nothing
  string
  (double 38)
  bignum
  ;; Pointers to an object whose every word after the header cell is traced.
  ratio
  symbol
  code
  closure
  vector
  structure
  array                 ; any but a simple vector or string
  hash-table
  stream
  process
  send-port             ; the two ends of a mailbox, at one address
  receive-port
  write-port            ; likewise of a bounded buffer
  read-port
  semaphore
  locker
  eventbox
  symtab
  random-state
  object)               ; of one of TAO's classes

(constant first-pointer-type type.cons)
(constant first-leaf-type type.unfinished)
(constant first-traced-type type.ratio)
(constant type-count 64)
