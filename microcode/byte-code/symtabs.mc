;;; Symtabs: hash tables by identity, safe to share between processes.
;;;
;;; One grows by getting a larger vector of buckets, into which each later use moves a little of the
;;; old one. Meanwhile a key may be in either. Nothing moves in memory, so an address is a good hash.

;; Gives the address of a key's bucket in a vector.
(macro find-bucket (address buckets key)
  (read (+ buckets vector.length))
  (set address (- first 1))
  (set address (untraced (mash key address)))
  (set address (+ address buckets))
  (set address (+ address vector.words)))

;; Takes a symtab and a key, and gives the key's (key . value), or (). With `lookup.remove` the entry
;; is taken out. With `lookup.add` it takes a new list of one entry for the key, and adds that unless
;; the key has an entry already.
(byte-code symtab (locals table)
  (& (set table (stack 0)) (require (stack 0) type.symtab wrong))
  (read (+ table symtab.old))
  (when (type? first type.vector)
    (& (set rehash-a-little:table table) (call rehash-a-little))
    (goto-if hap? retry)
    (call rehash-a-little)
    (& (read (+ table symtab.old)) (goto-if hap? retry))
    (when (type? first type.vector)
      (& (set find-key:buckets first) (call find-key))
      (goto-if (type? find-key:entry type.cons) found)
      (goto-if hap? retry)))
  (read (+ table symtab.buckets))
  (& (set find-key:buckets first) (call find-key))
  (goto-if (type? find-key:entry type.cons) found)
  (set sp (+ sp 1))
  (goto-if (/= operand lookup.add) op-nil)

  ;; `place` is the end of the bucket.
  (write find-key:place acc)
  (barrier acc)
  (read (+ table symtab.count))
  (write (+ table symtab.count) (+ first 1))
  (read acc)
  (give car)

  found
  (when (= operand lookup.remove)
    (before-moving find-key:place)
    (write find-key:place find-key:rest)
    (after-moving find-key:rest)
    (read (+ table symtab.count))
    (write (+ table symtab.count) (- first 1)))
  (set sp (+ sp 1))
  (give find-key:entry)

  wrong
  (reject pop type.symtab))

;; A bucket is searched so far with no hap check, since a hap starts the search again. Tables grow to
;; keep a bucket for each key, so next to none is longer.
(constant entries-between-checks 5)

;; Looks for the byte code's key. Gives its entry or (), the address of the word that points to its cell
;; of the bucket, and the rest of the bucket.
(routine find-key (locals buckets key entry place rest cell left)
  (set key acc)
  (when (= operand lookup.add)
    (read acc)
    (read car)
    (set key car))
  (find-bucket place buckets key)
  (& (set rest empty) (read place))
  (set left entries-between-checks)
  (set cell first)
  (loop
    (limit (+ entries-between-checks 1))
    (set entry empty)
    (& (read cell) (require cell type.cons ended))
    (when (& (set left (- left 1)) (negative? (- left 1)))
      (& (set left (- entries-between-checks 1)) (goto-if hap? retry)))
    (set rest cdr)
    (& (set entry car) (read car))
    (return-if (same? car key))
    (set place (+ cell cell.cdr))
    (set cell rest))
  ended
  (return))

;; For stores of words that are, or hang from, the words overwritten. A collector with a barrier on each
;; side needs only the first.
(macro before-moving (address)
  (assemble-if collector-is-paced
    (& (set shade-old:address address) (call-psw psw.phase shade-old:by-phase))
    (before-store address)))
(macro after-moving (word)
  (assemble-when (not collector-is-paced)
    (barrier word)))

;; Moves one entry from the old vector to the new, or passes one empty bucket. Two such steps for each
;; use empty the old vector before the new one is full.
(routine rehash-a-little (locals table buckets old place cell rest key)
  (read (+ table symtab.buckets))
  (set buckets first)
  (& (set old second) (return-if (not (type? second type.vector))))
  (read (+ table symtab.moved))
  (set rest (+ first 1))
  (set place (+ old first))
  (read (+ place vector.words))
  (& (set cell first) (read first) (require first type.cons empty-bucket))
  (set rest cdr)
  (read car)
  (set key car)
  (before-moving (+ place vector.words))
  (write (+ place vector.words) rest)
  (after-moving rest)
  (find-bucket place buckets key)
  (before-moving (+ cell cell.cdr))
  (before-moving place)
  (read place)
  (write (+ cell cell.cdr) first)
  (after-moving first)
  (write place cell)
  (after-moving cell)
  (return)

  empty-bucket
  (read (+ old vector.length))
  (& (write (+ table symtab.moved) rest) (return-if (< rest first)))
  (before-store (+ table symtab.old))
  (& (write (+ table symtab.old) empty) (return)))

;; Takes a symtab and a vector of empty buckets. Does nothing if the last growth is not yet over, or
;; another process has already grown it that far.
(byte-code grow-symtab (locals buckets length)
  (& (set stored:object pop) (read (+ acc vector.length)))
  (& (set length first) (read (+ stored:object symtab.buckets)))
  (goto-if (type? second type.vector) op-nil)
  (set buckets first)
  (read (+ buckets vector.length))
  (goto-if (<= length first) op-nil)
  (write (+ stored:object symtab.moved) 0)
  (barrier buckets)
  (before-store (+ stored:object symtab.buckets))
  (& (write-cell (+ stored:object symtab.buckets) acc buckets) (after-store)))
