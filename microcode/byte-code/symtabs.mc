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

;; Takes a symtab and a key, and gives the key's (key . value), or (). With `lookup.add` a new key gets
;; the value `absent`; with `lookup.remove` the entry is taken out.
(byte-code symtab (locals table value entry spine)
  (before-allocation)
  (& (set table (stack 0)) (require (stack 0) type.symtab wrong))
  (read (+ table symtab.old))
  (when (type? first type.vector)
    (& (set rehash-a-little:table table) (call rehash-a-little))
    (goto-if hap? retry)
    (call rehash-a-little)
    (read (+ table symtab.old))
    (when (type? first type.vector)
      (& (set find-key:buckets first) (call find-key))
      (goto-if (type? find-key:entry type.cons) found)))
  (read (+ table symtab.buckets))
  (& (set find-key:buckets first) (call find-key))
  (goto-if (type? find-key:entry type.cons) found)
  (unless (= operand lookup.add)
    (& (set sp (+ sp 1)) (goto op-nil)))

  ;; `place` is the end of the bucket.
  (need-cell)
  (set value (as type.absent 0))
  (new-cell entry acc value)
  (goto-if hap? retry)
  (need-cell)
  (new-cell spine entry empty)
  (write find-key:place spine)
  (barrier spine)
  (read (+ table symtab.count))
  (write (+ table symtab.count) (+ first 1))
  (set sp (+ sp 1))
  (give entry)

  found
  (when (= operand lookup.remove)
    (before-store find-key:place)
    (write find-key:place find-key:rest)
    (barrier find-key:rest)
    (read (+ table symtab.count))
    (write (+ table symtab.count) (- first 1)))
  (set sp (+ sp 1))
  (give find-key:entry)

  wrong
  (reject pop type.symtab))

;; Looks for the key in acc. Gives its entry or (), the address of the word that points to its cell
;; of the bucket, and the rest of the bucket.
(routine find-key (locals buckets entry place rest cell)
  (find-bucket place buckets acc)
  (& (set rest empty) (read place))
  (set cell first)
  (loop
    (& (set entry empty) (goto-if hap? retry))
    (return-if (not (type? cell type.cons)))
    (read cell)
    (set rest cdr)
    (& (set entry car) (read car))
    (return-if (same? car acc))
    (set place (+ cell cell.cdr))
    (set cell rest)))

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
  (before-store (+ place vector.words))
  (write (+ place vector.words) rest)
  (barrier rest)
  (find-bucket place buckets key)
  (before-store (+ cell cell.cdr))
  (before-store place)
  (read place)
  (write (+ cell cell.cdr) first)
  (barrier first)
  (write place cell)
  (barrier-and-return cell)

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
