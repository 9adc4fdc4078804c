;;; The map of main memory: variables, tables, the boot ROM, the cell area, and then the rest,
;;; from which the other areas and the swap buffers take regions.

;;; Cells come in segments. The first cell of each is its header, whose flag is always set: it ends
;;; the sweeper's run through the segment before.

(constant segment-shift 11)
(constant segment-words 2048)
(constant segment-cells 1023)
(record segment summary next)
(fields summary
  (first 11)            ; the offset of its first free chunk; 0 if it has none
  (free 10))            ; its free cells

;; The first cell of a run of free cells. The others are not written.
(record cell-chunk end next)

;;; Objects come from areas. An area is a list of regions, each a row of objects and free chunks.

(enum category vectors buddies strings symbols code)
(constant category-count 5)

(record area
  pointer limit         ; the chunk being handed out, which has no header
  free waterline        ; the words it may yet take, and the level that starts a collection
  classes listed        ; bit n is set if list n has a chunk; the words on the lists
  regions unswept       ; lists of regions; the second is empty but during a sweep
  cursor run live       ; how far its sweep has come; see collectors/common/area-sweeper.mc
  size                  ; the words in its regions
  (lists 32)            ; list n holds the free chunks of 2^n to 2^(n+1) - 1 words
  (spare 20))
(constant area-shift 6)

;; A free chunk of two words is on no list. `referrer` is the address of the word that points here.
(record chunk header next referrer)

;; Objects lie between a region's header and its last cell.
(record region header next (spare 14))
(constant region-trailer-words 2)

;; What is kept for urgent processes: first of the cells, and then for each area, in words.
(record reserve
  level                 ; ordinary processes stall when no more than this is free
  taken                 ; by urgent processes, since a collection last began or ended
  asked                 ; what a program has set it to, or nil
  ran-out)              ; not 0 once an urgent process has waited for a cell
(constant least-reserve 4096)

;; A counter, and the processes that wait for it to reach some value.
(record eventcount (waiters 2) count spare)

;; Pairs that are read together share a cell. These addresses fit the k field.
(record variable
  (nowhere 2)                   ; so that no variable has address 0
  free-cells cell-waterline     ; the cells in listed and unused segments; laid out as in an area
  swept-segments last-swept     ; segments with free cells, in rising order of address
  unswept-segments              ; the same, ahead of the sweeper
  unused-segment                ; from here up, no segment has been used yet
  cells-start cells-end
  sweep-frontier sweep-limit    ; the segment that the cell sweeper is in, and where it will stop
  heap-start heap-end           ; the part of main memory that regions come from
  (reserves (* reserve.words (+ 1 category-count)))
  words-reserved                ; the sum of the areas' reserves, which lie in main memory
  hurried                       ; a process waits for this collection to free main memory
  urgent-stalled                ; an urgent process waits for a cell
  unusable                      ; the words of main memory that were free, in vain, at recent stalls
  rationed-process ration       ; the last that was refused memory; the words of the reserves left to it
  search-cursor search-size     ; how far a search of main memory has come, or 0; what it is for

  ;; For a collector that is paced by the clock; see collectors/paced.
  utilisation stack-passes      ; the percentage promised; passes made over the stack in hand
  (pacer 88)

  (collections 4)               ; an eventcount of collections finished
  (futile 4)                    ; of those that gave the processes stalled for cells too little
  (channel 4)                   ; of the times that the host has called
  (waking 2)                    ; a queue of waiters that are to be made ready
  (collectors 2)                ; the ready queue of the collector's processes
  (watcher 2)                   ; the queue of a process that only measures events
  event-waiters-low event-waiters-high  ; a bit for each priority that may have one

  ticks next-tick               ; ticks so far, and the cycle of the next
  next-due                      ; the cycle at which to look at the timers again
  deferred-haps                 ; those that came while a process held the processor
  era era-stamp                 ; the high and the low word of the cycle when the clock was last read
  timers-level waking-level     ; the priorities of these two kinds of work; -1 if there is none
  (errands errand.words)        ; a queue, with the level -1
  settling settling-level       ; the process whose priority is being worked out; the level is as those
  next-lender most-lent         ; how far that has come
  free-pid pid-limit            ; a list through the process table; no pid above the limit is in use
  top-level
  edit-stamp                    ; see byte-code/edits.mc
  symbols-added
  deadlocked
  timer-count                   ; the timers in all the heaps
  watcher-handles               ; not 0 if the watcher calls a handler, which may wake anything

  unassigned    cell-slack      ; the second: the cells above the reserve that end a stall
  generation-use victim-cursor  ; blocks noted in this generation; where to look for a victim
  victim-misses newest-region   ; words searched in vain; the last region of swap buffers
  free-buffers buffer-credit    ; a list of swap buffers; how many are not spoken for
  unused-buffer open-region     ; the end of their pool; see stacks/pool.mc
  copy-target words-copied      ; how far the moving of a buffer has come
  mover blocks-moved            ; a stack that is to change its place; see stacks/parting.mc
  neighbour-placement neighbour-residence
  (slot-chains 8)               ; who has each slot of the tables of bindings; see byte-code/slots.mc
  slot-walk-chain slot-walk-entry
  slot-allowance slot-spare     ; how many more may be given before a collection is asked for
  (pins 16)                     ; the blocks pinned, for each urgent priority

  post-top grey                 ; the number of cells posted; the list of grey objects
  dropped-low dropped-high      ; marked cells in this range may have children not yet marked
  table-front clobbered         ; the marker's place in the process table; processes to scan again
  clobber-cursor sweepers       ; where to look for one; sweepers still at work
  trigger urgency               ; the free and waterline that started this collection
  least-urgency turn-ticks      ; a floor that a program may set; ticks left of the collector's turn
  starving                      ; processes have been stalled since before this collection began
  stalled                       ; some are stalled now
  sweep-cell sweep-run          ; how far the sweep of a segment has come
  sweep-chunk sweep-words
  bucket-cursor chain-cursor    ; how far a walk over the interned symbols has come
  peak-urgency waterline-set    ; the highest in this collection; a program has set the cells' waterline
  stress-random

  ;; For a collector that allocation pays for.
  sweep-stage
  step-marks step-sweeps        ; a step: the cells to trace or to sweep,
  step-words step-processes     ; and the stack words to scan and processes to begin on
  scan-cursor scan-end          ; the object or roots being scanned
  rescan-cursor rescan-end      ; the dropped range being passed over
  lead stack-steps              ; how early to start, in cells; steps spent on stacks this time

  ;; Byte code that the microcode writes at reset, a cell each.
  (spread-stub 2) (restore-stub 2)

  finished-at)                  ; the tick at which the last collection ended

(assert (<= variable.words 512) "the variables must be within reach of the k field")

(option post-entries 65536)
(constant collector-count 8)

(record table
  (variables 512)
  (ready 128)                   ; a queue for each priority
  (event-waiters 128)           ; likewise
  (vacancy 16)                  ; a bit for each stack block
  (unused 64)                   ; for each word of blocks, four generations of bits: not used in it
  (clobbered-words 64)          ; a bit for each word of the next table that is not 0
  (spare 96)
  (top-level 16)
  (main-area area.words)
  (areas (* category-count area.words))
  (collectors (* collector-count 16))
  (heaps (* priority-count heap.words))
  (earliest (* 4 priority-count))       ; see kernel/timers/earliest.mc
  (blocks 1024)
  (clobbered 2048)              ; a bit for each pid
  (processes 65536)             ; by pid: a process that is not dormant, or the next free pid
  (post 65536)
  (frontiers 65536))            ; by pid: how far the snapshot collector has scanned its stack

;; The paced collector has a word there for each segment, by its address shifted right.
(constant table.segments table.frontiers)
(constant segment-has-marks 1)  ; or else twice the number of the collection that last swept it

(assert (<= post-entries 65536) "the post holds at most 65536 entries")

;;; The boot ROM starts with this header. Its objects are permanent, and the cars of its conses
;;; have their flags set. The code comes first; the rest may be changed, and so is a root.

(constant rom-base table.words)
(constant bucket-count 4096)

;; The TAO functions that microcode calls. The header holds their symbols, named `%` and the name.
(enum hook
  start run-chores abort
  wrong-type bad-index unbound-variable undefined-function wrong-argument-count refused
  check-instance
  add subtract multiply quotient remainder logand logior logxor divide floor modulo
  equal-numbers less less-or-equal eql-numbers
  element-ref element-set
  grow-bindings stack-overflow cells-short memory-short interrupt)

(record rom
  roots end                     ; addresses: from `roots` up to `end`, every word is a root
  true                          ; the symbol t
  empty-vector
  (hooks 60)
  (buckets bucket-count))       ; untraced addresses of interned symbols, or 0

;; Why `%refused` is called.
(enum refusal process-table-full protection priority eventbox-in-use)

;;; Ports of the front-end processor that the microcode itself uses.

(constant port.cell-area (+ port.first-host 1))     ; in: how many cells the cell area is to have
(constant port.events-coming (+ port.first-host 2)) ; in: 1 for periodic events, -1 for just one, or 0

;; Only a stress image reads this one.
(constant port.seed (+ port.first-host 15))

;; What the microcode halts with, apart from the exit codes of a program.
(enum halt (no-rom 100) memory-too-small no-hook)
