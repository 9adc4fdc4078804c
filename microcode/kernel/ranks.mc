;;; Ranked queues: the most urgent waiter is first, and equals are in the order they came. An index
;;; has the first waiter of each priority, so joining and leaving take constant time.
;;;
;;; A waiter's parcel is the untraced address of the queue, or else the hold on a locker that it is
;;; waiting to have. Its priority does not change while it is in the queue.

;; Gives the ranked queue that a waiter is in, or 0.
(routine find-ranked (locals process queue)
  (read (+ process process.parcel))
  (& (set queue first) (return-if (type? first type.fixnum)))
  (& (set queue 0) (return-if (immediate? first)))
  (read (+ first hold.lock))
  (& (set queue first) (return)))

;; Returns if the queue has an index. If not, makes one and runs the byte code again.
(routine need-ranks (locals queue ranks)
  (read (+ queue ranked.ranks))
  (return-if (/= first 0))
  (goto-if hap? retry)
  (set allocate:area (area-of category.buddies))
  (& (set allocate:size ranks.words) (call allocate))
  (set ranks (as type.unfinished allocate:object))
  (write-cell (+ ranks ranks.low) 0 0)
  (write (+ queue ranked.ranks) ranks)
  (barrier ranks)
  (goto retry))

;; Has the running process wait in a queue that has an index, with a parcel as above.
(routine wait-in-rank (locals queue parcel)
  (goto-if hap? retry)
  (call stop-to-wait)
  (write (+ current process.parcel) parcel)
  (set join-rank:queue queue)
  (set join-rank:level priority)
  (& (set join-rank:process current) (call join-rank))
  (goto processor-given-up))

;; A waiter goes before the first of the next lower priority that has any.
(routine join-rank (locals queue process level ranks bit lower word)
  (read (+ queue ranked.ranks))
  (set bit (shl 1 level))
  (set ranks (untraced first))
  (read (+ ranks ranks.low))
  (set lower (- bit 1))
  (goto-if (bits? level 32) high)
  (set word first)
  (set lower (and first lower))
  (& (write (+ ranks ranks.low) (or word bit)) (goto low))

  high
  (set word second)
  (write (+ ranks ranks.high) (or word bit))
  (when (& (set lower (and word lower)) (not (zero? (and word lower))))
    (set lower (fbit-high lower))
    (& (set lower (+ lower 32)) (goto lower-found)))
  (set lower first)

  low
  (& (set lower (fbit-high lower)) (goto-if (negative? (fbit-high lower)) placed))
  lower-found
  (set lower (+ ranks lower))
  (read (+ lower ranks.firsts))
  (set queue first)

  placed
  (unless (bits? word bit)
    (set ranks (+ ranks level))
    (set word (+ process process.link))
    (write (+ ranks ranks.firsts) word))
  (set enqueue-last:queue queue)
  (& (set enqueue-last:process process) (goto enqueue-last)))

;; Takes the waiter's status too, and gives its priority.
(routine leave-rank (locals queue process status level ranks place word)
  (set level (and status status.priority))
  (& (set dequeue:process process) (call dequeue))
  (read (+ queue ranked.ranks))
  (set ranks (untraced first))
  (set place (+ ranks level))
  (read (+ place ranks.firsts))
  (set word (+ process process.link))
  (return-if (/= first word))
  (unless (= dequeue:next queue)
    (read (+ dequeue:next (- process.status process.link)))
    (set word (and first status.priority))
    (when (= word level)
      (& (write (+ place ranks.firsts) dequeue:next) (return))))
  (set place (shr level 5))
  (set place (+ ranks place))
  (read (+ place ranks.low))
  (set word (shl 1 level))
  (& (write (+ place ranks.low) (xor first word)) (return)))

;; Takes a waiter out, and leaves `make-ready` to be called for it. The word must be shaded.
(routine deliver-in-rank (locals queue process status word)
  (set leave-rank:queue queue)
  (set leave-rank:status status)
  (& (set leave-rank:process process) (call leave-rank))
  (write (+ process process.parcel) word)
  (set make-ready:process process)
  (& (set make-ready:status (or status status.delivered)) (return)))

;; Gives a waiter another priority. Takes the status that it has, and the one that it is to have.
(routine change-rank (locals queue process old status)
  (set leave-rank:queue queue)
  (set leave-rank:status old)
  (& (set leave-rank:process process) (call leave-rank))
  (write (+ process process.status) status)
  (set join-rank:queue queue)
  (set join-rank:level (and status status.priority))
  (& (set join-rank:process process) (goto join-rank)))
