;;; The opcodes of the byte code. docs/byte-code.md says what each does.
;;; Those from 248 up are left for users.

(enum op
  illegal wide
  ;; Loads. Each is followed by its twin, which pushes the accumulator first.
  nil push-nil true push-true small push-small constant push-constant local push-local
  dynamic push-dynamic function push-function
  ;; The stack and slots.
  push pop drop set-local slot set-slot
  ;; Jumps and tests.
  jump jump-back jump-if-nil jump-unless-nil
  test-eq test-eql test-type
  test-= test-< test-<= test-> test->=
  test-=-small test-<-small test-<=-small test->-small test->=-small
  ;; Calls.
  call-0 call-1 call-2 call-3 call-4 call-5 call-6
  funcall tail-call apply tail-apply spread return
  arguments arguments-at-least arguments-at-most pad-arguments begin-rest gather-rest
  make-closure set-function
  ;; Multiple values.
  list-to-values values-to-list first-value accept-values return-values
  ;; Dynamic extents.
  catch protect uncatch link find-catch unwind
  symbol-value set-symbol-value bind unbind bindings set-bindings
  ;; Numbers.
  add subtract multiply quotient remainder logand logior logxor add-small subtract-small raw
  ;; Lists, vectors and strings.
  car cdr cons list1 set-car set-cdr vector-ref vector-set string-ref string-set
  ;; Words, objects and ports.
  type-of retag ref set allocate fill symbol-after add-symbol in out cycles
  ;; Other numbers.
  (divide 110) floor modulo wants-values add-row subtract-row divide-row divide-wide double
  cells-taken
  ;; Tail calls under bindings, and structures.
  (group-level 122) merge-bindings check-instance
  ;; The kernel and the collector.
  (restore 128)
  self sp stack-ref make-process task next-chore yield
  make-mailbox send-mail receive-mail
  sleep-until wait-interrupt await-channel
  request-collection await-collection await-cells memory-for
  return-mail acquire release holder catch-up set-priority
  lock unlock buffer-put buffer-get
  arm disarm interrupt take-interrupt mask-interrupts hold-processor release-processor
  charge-time install symtab grow-symtab phase
  unprotect end-clean-up respite respite-left set-deadline era take-spare-hold store-hold
  pass-event-on
  ;; Stacks, and state that processes share.
  (shrink-buffers 190) edit-stamp commit put-counted
  ;; Settings of the collector.
  (set-reserve 200) review-pace
  ;; Arrays of any kind.
  (element-ref 216) element-set character-ref character-set
  ;; Pairs that are run as one.
  (local-car 224) local-cdr push-local-car push-local-cdr caar cadr cddr)

;; Operands of those.
(enum patience hang no-hang timed)              ; those that may wait, but for an event
(enum mail keep signal)                         ; send-mail
(enum parting plain abandon give-back)          ; release
(enum arming take look-later)                   ; arm
(enum change dynamic inherent)                  ; set-priority
(enum lookup find add remove)                   ; symtab
(enum stamp read claim release)                 ; edit-stamp
(enum store slot car cdr function value (and-slot 8))   ; commit
(enum arithmetic add subtract multiply divide)  ; double

;; The operand of `raw`.
(enum raw
  add subtract shift-left shift-right shift-right-signed below
  multiply-low multiply-high lowest-bit highest-bit mash
  float-add float-subtract float-multiply float-divide float-root float-compare
  to-float from-float)

;; Limits that keep a byte code within the section rule.
(constant max-tail-call-arguments 64)
(constant max-closure-words 32)
(constant max-merged-bindings 16)
