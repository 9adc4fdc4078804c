;;; A process: eight cells.

(record process (object 2)
  (link 2)              ; its place in a ready queue or a queue of waiters
  status
  saved-sp              ; while it is not running, its context lies at this stack address
  placement
  residence
  cpu-low               ; cycles run
  history
  chores                ; a list of (priority . last cell of a ring of chores), highest first
  parcel                ; the ranked queue that it waits in; what it was handed; or its respite
  swap                  ; the untraced address of its first swap buffer, or 0
  identity
  held                  ; nil, or the first of its holds on locks
  annex)                ; nil, or a structure with what few processes need

;; Work that the kernel has yet to do for a lock or an annex. See kernel/errands.mc.
(record errand
  (link 2)              ; its place among the errands; 0 if there is none to do
  level                 ; the priority at which to do it
  progress)             ; for a lock a number; for an annex, the alerts yet to be looked at

(record annex (object 2)
  (errand errand.words)
  alerts                ; the (eventbox . handler) of each alert that it is inside, innermost first
  timer                 ; nil, or the eventbox that ends its sleeps and its waits with a time-out
  process adjoint
  interrupts            ; chores to run on top of the current one, kept as `process.chores` is
  primordials           ; the (type . object) that take messages for plain data, narrowest first
  context symtab)       ; nil, or the symtabs of its context variables and of its properties

;; An eventbox waits in a queue on behalf of a process, so it has the same link, status and parcel.
;; It is dormant, waiting, or ready once it has fired.
(record eventbox (object 2)
  (link 2)              ; for a timer, its children in a heap
  status
  client                ; the untraced address of the process
  source                ; a receive port, a semaphore, one of the enum `timer`, or nil for an event
  kind                  ; these two are for TAO
  argument
  fired-at              ; a cycle stamp
  serial                ; timers that are due together fire in this order
  parcel
  era stamp             ; when a timer is due: the high and the low word of the cycle
  referrer              ; the address of the word that points here in a heap; 0 if it is in none
  spare)
(assert (= eventbox.parcel process.parcel) "an eventbox must be laid out as a process is")

;; A timer interrupts its client, or only ends the client's wait.
(enum timer interrupts rouses)

;; The timers of one priority. See kernel/timers/heap.mc.
(record heap
  root serial
  place                 ; where the job in hand has come to; 0 if there is none
  newcomer              ; the timer that the job is to place; 0 if it is to fill a hole
  left right            ; the children of the hole; for a newcomer, `left` is its path
  (spare 2))
(constant heap-shift 3)

;; The tag of a running process's parcel says why it has a respite. See kernel/respite.mc.
(constant respite.clean-up type.unbound)
(constant respite.taken type.absent)
(constant respite.handler type.no-values)
(constant respite.event type.catch-link)        ; it waits for one, or in a queue that is woken whole
(constant respite-cycles 5000)
(constant least-respite-cycles 1000)

(enum state dormant ready waiting)

(fields status
  (priority 6)          ; the one it is scheduled by
  (state 2)             ; a running process counts as ready
  (ticks 5)             ; clock ticks used of its quantum
  (generation 6)        ; the LRU generation in which its blocks were last noted as used
  (whole 1)             ; all its stack blocks are on the hardware stack
  (fresh 1)             ; it has yet to run; the parcel is its chore
  (delivered 1)         ; the parcel is the result of the byte code that it waits in
  (interrupted 1)
  (collector 1)         ; one of the collector's processes
  (clobbered 1)         ; it has run since the marker last began on its stack
  (pinned 1)            ; its blocks count among those that are never swapped out
  (rationed 1)          ; it was told that memory is out, and may use some of the reserve
  (warned 1)            ; it was told that there is no memory to back its stack
  (eventbox 1)          ; this is no process but an eventbox
  (masked 1)            ; it takes no interrupts
  (deferred 1)          ; one came meanwhile
  (overflowed 1))       ; it was told of overflow, and has yet to get the block for its handler

;; The hardware ignores the high bits of `spbas`, so this word is loaded there as it is.
(fields placement
  (offset 9)            ; always 0
  (bottom 9)            ; logical block i lies in physical block bottom - 1 - i, cyclically
  (stackometer 9)       ; the most blocks that it has ever had
  (chosen 1)            ; it has no block yet, but its place is settled
  (moved 1)             ; it has moved out of another's way, and has not been whole since
  (setbacks 2))         ; the times that it has been unseated in this place

(fields residence
  (resident 9)          ; how many physical blocks it owns
  (extent 9)            ; how many logical blocks it has
  (loaded 9))           ; how many of them, from block 0 on, are known to be in place

(fields history
  (cpu-high 20)
  (tickets 11))         ; the times it outgrew the stack that its priority should need

(fields identity
  (pid 16)              ; its entry in the process table; 0 while dormant
  (inherent 6)          ; the priority with which it starts each chore
  (dynamic 6)           ; its priority, inheritance aside
  (protection 2))

;; What a process that is not running keeps on top of its stack. Stacks start at address 0 and
;; grow down, so block i holds addresses -512(i + 1) to -512i - 1.
(record context pc function acc nargs link dynamics)

(constant priority-count 64)
(constant urgent-priority 48)
(constant top-level-priority 20)
(constant top-level-protection 3)
(constant collector-priority 4)
(constant max-processes 65534)

(constant tick-cycles 16667)
(constant quantum-ticks 16)

;;; The hardware stack is shared out in blocks of four D-blocks.

(constant block-shift 9)
(constant block-words 512)
(constant d-block-shift 7)
(constant d-block-words 128)
(constant stack-margin 64)

;; The two dirty flags of a D-block.
(constant dirty-since-swap 1)
(constant dirty-since-scan 2)

;; A cell of the block table. A block holds its owner's words only once nothing is pending; until
;; then, and for a block that a process does not own, they are in the block's swap buffer.
(record block
  owner                 ; the untraced address of a process; 0 if vacant
  pending)              ; the stack address from which it is still to be swapped in, or 0

;; The buffers of a process form a tree: that of block i hangs from that of block i / 16.
(record buffer
  (children 16)
  unscanned             ; a bit for each D-block: its dirty-since-scan flag
  unwritten             ; the stack address at which a hap stopped a swap out, or 0
  process index         ; the block that it is for, or one whose buffer hangs below it
  (spare 12)
  (contents 512))
