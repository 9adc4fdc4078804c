;;; What processes wait for in order of priority: semaphores, lockers and bounded buffers.

;; A queue with the most urgent first. See kernel/ranks.mc.
(record ranked
  (waiters 2)
  ranks                 ; its index; 0 until something first has to wait
  demand)               ; the priority that its waiters lend; `lends-nothing` if it is no lock's
(constant lends-nothing priority-count)

(record ranks (object 2)
  low high              ; a bit for each priority that has a waiter
  (firsts priority-count))      ; the link of the first waiter of each of those

;; What a semaphore and a locker share. The kernel knows it by the address of its first word.
(record lock
  (ranked ranked.words)
  (errand errand.words)
  holders               ; the number of readers, or -1 for a sole holder
  holds                 ; the untraced address of the hold that is next to be told of the demand
  admitting)            ; not 0 if readers at the head of the queue may come in
(constant lock.untold (+ lock.errand errand.progress))  ; the holds yet to be told

;; One process's hold on one lock. Its holds are a list from `process.held`. Those whose waiters
;; lend it a priority, its lenders, are also on a second list, by untraced addresses.
(record hold (object 2)
  next-held
  holder                ; the untraced address of a process; 0 if it has none
  referrer              ; the untraced address of the word that points here in the list of holds
  lenders               ; in the first hold only: the first lender, or 0
  next-lender lent      ; `lent` is 0 if it is no lender
  previous-lender       ; 0 for the first
  lock)

;; A semaphore is its own one hold.
(record semaphore (hold hold.words) (lock lock.words)
  abandoned)            ; whether its last holder died with it
(constant semaphore.holder hold.holder)

(record locker (object 2) (lock lock.words)
  spare-hold            ; nil, or the first of a list of holds that are not in use
  value spare)

(record locker-hold (hold hold.words)
  next-fellow previous-fellow   ; a ring of the readers' holds
  locker access)

;; A reader that is in already may come in again, ahead of any writer.
(enum access write read read-again)

;; Its waiters are readers if it is empty, and writers if it is full.
(record bounded-buffer (object 2)
  (ranked ranked.words)
  oldest count          ; the index of the first element, and how many there are
  body                  ; a vector
  adjoint)
