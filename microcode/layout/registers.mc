;;; The global registers, and the bits of psw and hap that microcode gives a meaning.

(registers
  zero
  true                  ; the symbol t
  empty                 ; the empty list

  ;; With pc and sp, the context of the running process.
  acc                   ; the accumulator
  fn                    ; the code object being run
  nargs                 ; the argument count, from a call until the callee has checked it
  link                  ; the stack address of the newest catch, protect or binding record; 0 if none
  dynamics              ; its table of bindings, a vector

  ;; The kernel.
  current               ; the running process
  priority              ; its priority
  resumed-at            ; the cycle at which it was given the processor
  ready-low ready-high  ; a bit for each priority that has a ready process
  errand-level          ; the kernel has no work of a higher priority; -1 if it has none
  usual-status          ; the status bits of a process that can be resumed with no more ado
  block-mask            ; the number of stack blocks, less 1
  vacant-words          ; a bit for each word of the vacancy table that has a vacant block
  roomy-words           ; and for each that has four in a row

  ;; Storage.
  free limit            ; the chunk of cells being handed out; a new cell takes the flag of `free`
  next-chunk            ; the next chunk of that segment, or 0
  words-skipped         ; how far `free` has jumped in all; the rest of its way was cells handed out
  white black newborn   ; their types are the colours of unmarked, marked and new objects
  permanent-end)        ; nothing below this address is ever collected

(zero-register zero)

(alias car first)
(alias cdr second)

(fields psw
  (waking 1)            ; the kernel may have work: `errand-level` is not -1
  (turn 1)              ; it is the collector's turn
  (phase 2)
  (rationing 1)         ; the cells being handed out are from the reserve
  (holding 1)           ; the running process is not to be switched
  (sealing 1)           ; these four are explained in collectors/paced
  (rest-owed 1)
  (turn-owed 1)
  (disturbed 1)
  (alarm 1)             ; the collector's alarm is set
  (review 1)            ; the pacer has a review to make
  (guarding 1))         ; a store shades the word that it destroys

(enum phase off mark sweep)
(constant psw.marking (shl phase.mark psw.phase.shift))
(constant psw.sweeping (shl phase.sweep psw.phase.shift))

(constant hap.event hap.first-simulated)
(constant hap.preempt (shl hap.first-simulated 1))
(constant hap.collect (shl hap.first-simulated 2))
(constant hap.buffers (shl hap.first-simulated 3))
(constant hap.swept (shl hap.first-simulated 4))
(constant hap.collectors-own (shl hap.first-simulated 5))   ; this bit and those above it
