;;; The words of each kind of object. An object starts on a cell and has an even size of 4 or more.
;;; A cons has no header: its mark is the flag of its car.

(record cell car cdr)

;; The header holds the colour and the size. `grey` links marked objects that await tracing.
(record object header grey)

;; Strings have this layout too, with a character in each word. The elements follow.
(record vector (object 2) length adjoint)

(record symbol (object 2)
  function              ; code, a closure, or unbound
  entry                 ; where it starts if it is code; nil if not
  value                 ; the global value, or unbound
  slot                  ; its offset in each process's table of bindings; 0 until first bound
  name
  plist
  next                  ; the untraced address of the next symbol in its bucket, or 0
  info)                 ; the compiler's notes

;; The literals follow, and then the byte code, two units to a fixnum, the first in the low half.
(record code (object 2)
  entry                 ; the return-address of its first unit, which starts a cell
  name
  literals              ; how many
  info)                 ; the compiler's notes, such as its lambda list

;; The captured values follow.
(record closure (object 2) code)

;; The limbs follow: the magnitude in unsigned words, least significant first. The sign is 1 or -1.
(record bignum (object 2) length sign)

(record ratio (object 2) numerator denominator)

;; The two halves of an IEEE double.
(record double (object 2) high low)

;; A queue is a ring through one cell in each member and one in its owner, by untraced addresses.
(record queue next previous)

(record mailbox (object 2)
  (receivers 2)         ; a queue of processes
  mail                  ; a list, oldest first
  last                  ; the untraced address of its last cell
  (spare 2))

;; A hash table by identity. A bucket is a list of (key . value).
(record symtab (object 2)
  buckets               ; a vector whose length is a power of two
  old                   ; nil, or the smaller vector that is being emptied into that one
  moved                 ; how many of the old buckets are empty already
  count)

;; The records that dynamic extents keep on the stack, from the link up.
(record catch-record link landing function tag)
(record binding-record link value symbol level)
