;;; Queues, and the ready queues with their bit for each priority. Links need no barrier: they are
;;; untraced.

(routine enqueue-last (locals queue process node last)
  (read (+ queue queue.previous))
  (set node (+ process process.link))
  (set last first)
  (write-cell node queue last)
  (write (+ last queue.next) node)
  (& (write (+ queue queue.previous) node) (return)))

(routine enqueue-first (locals queue process node next)
  (read (+ queue queue.next))
  (set node (+ process process.link))
  (set next first)
  (write-cell node next queue)
  (write (+ next queue.previous) node)
  (& (write (+ queue queue.next) node) (return)))

;; Takes a process out of whatever queue it is in. That is left empty if `next` equals `previous`.
(routine dequeue (locals process next previous)
  (read (+ process process.link))
  (set next first)
  (set previous second)
  (write (+ previous queue.next) next)
  (& (write (+ next queue.previous) previous) (return)))

;; Sets or clears the bit of a priority in a pair of registers.
(macro change-bit (operation low high level spare)
  (set spare (shl 1 level))
  (if (bits? level 32)
    (set high (operation high spare))
    (set low (operation low spare))))

;; Puts a process last in the ready queue of its priority. Takes its status, to be written with the
;; state changed; gives the priority. An eventbox fires instead, and this is done for its client.
(routine make-ready (locals process status level bit)
  (goto-if (bits? status status.eventbox) fire)
  plain
  (set status (and-not status status.state))
  (set status (or status (shl state.ready status.state.shift)))
  (write (+ process process.status) status)
  (set level (and status status.priority))
  (change-bit or ready-low ready-high level bit)
  (set enqueue-last:queue (+2* table.ready level))
  (& (set enqueue-last:process process) (goto enqueue-last)))

;; Takes a process out of the ready queue of a priority.
(routine leave-ready (locals process level bit)
  (& (set dequeue:process process) (call dequeue))
  (return-if (/= dequeue:next dequeue:previous))
  (change-bit and-not ready-low ready-high level bit)
  (return))

;; `make-ready` from a running process, which gives way if the other is more urgent.
(routine wake
  (call make-ready)
  made-ready
  (return-if (<= make-ready:level priority))
  (& (set hap hap.preempt) (return)))
