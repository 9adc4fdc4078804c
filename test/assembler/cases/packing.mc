;;; plain clauses
(routine r
  (set x (+ y 1))                 ; is: (set x (+ y 1))
  (push (as 5 x))                 ; is: (push (as 5 x))
  (set (stack 2) (flagged pop))   ; is: (set (stack 2) (flagged pop))
  (set di++ si++)                 ; is: (set di++ si++)
  (set (di -1) (si -1))           ; is: (set (di -1) (si -1))
  (set (stack operand) first)     ; is: (set (stack operand) first)
  (set hap-clear hap.timer)       ; is: (set hap-clear 2)
  (set x (in port.timer))         ; is: (set x (in port.timer))
  (do (* x y))                    ; is: (do (* x y))
  (do pop)                        ; is: (do pop)
  (nop)                           ; is: (nop)
  (halt 3))                       ; is: (halt 3)

;;; a sum swaps its operands and keeps the tag of the first
(routine r (& (set x (+ y z)) (goto-if (type? z 3) r)) (halt))
; is: (& (set x (+ y z)) (goto-if (type? z 3) r))

;;; a comparison swaps its operands
(routine r (& (set x (- y z)) (goto-if (< z y) r)) (halt))
; is: (& (set x (- y z)) (goto-if (> y z) r))

;;; an unsigned comparison turns round a constant
(routine r (& (set x (keep y)) (goto-if (u> y 4) r)) (halt))
; is: (& (set x (keep y)) (goto-if (u>= y 5) r))

;;; a move goes through B when A is taken
(routine r (& (set x y) (switch-type z r)))
; is: (& (set x y) (switch-type z r))

;;; a push goes through the ALU if it can, and else as B
(routine r
  (& (goto-if (zero? y) r) (push y))   ; is: (& (push y) (goto-if (zero? y) r))
  (& (push y) (set x 1))               ; is: (& (set x 1) (push (keep y)))
  (halt))

;;; an operand written twice is read once
(routine r (push 1) (push 2) (& (set x pop) (trap-if (type? pop 9) r)) (halt pop))
; halts: 1 in 4

;;; addresses
(routine r
  (read p)                            ; is: (read p)
  (read (+ 2 p))                      ; is: (read (+ p 2))
  (write (- p 1) x)                   ; is: (write (+ p -1) x)
  (write 100 x)                       ; is: (write (+ zero 100) x)
  (read 5000)                         ; is: (read 5000)
  (read (+2* first x))                ; is: (read (+2* first x))
  (& (push (stack 3)) (read (+ p 3))) ; is: (& (push (stack 3)) (read (+ p 3)))
  (write-cell p (as 1 0) x)           ; is: (write-cell p (as 1 0) x)
  (halt))

;;; a read uses the ALU when k is taken
(routine r (& (read p) (push (stack 2))) (halt))
; is: (& (push (keep (stack 2))) (read p))

;;; every form of constant
(routine r
  (set x -8)           ; is: (set x -8)
  (set x -512)         ; is: (set x -512)
  (set x #x80000000)   ; is: (set x #x80000000)
  (set x -5000)        ; is: (set x -5000)
  (set x #xfedcba00)   ; is: (set x #xfedcba00)
  (set x #xffffffff)   ; is: (set x -1)
  (set x #x7fffffff)   ; is: (set x (as 0 #x7fffffff))
  (write p 1000)       ; is: (write p 1000)
  (halt))

;;; an operation changes to make its constant fit
(routine r
  (& (set x (- y -20)) (read p))       ; is: (& (set x (+ y 20)) (read p))
  (set x (and y #x7fffffff))           ; is: (set x (and-not y #x80000000))
  (halt))

;;; a subtraction whose carry is tested stays one
(routine r (& (set x (- y -20)) (read p) (goto-if (carry? (- y -20)) r)) (halt))
; error: 1:12: (read p) and (goto-if (carry? (- y -20)) r) collide

;;; three operands for two sources
(routine r (& (set x y) (push z) (goto-if (flag? p) r)) (halt))
; error: 1:12: any two of these clauses fit together, but not all

;;; zero? compares when the ALU is busy
(routine r (& (set x (fbit-low y)) (goto-if (zero? y) r)) (halt))
; is: (& (set x (fbit-low y)) (goto-if (= y 0) r))

;;; a condition ignores the tag wrapper
(routine r (& (set x (as 0 (+ y z))) (trap-if (not (fits? (keep (+ y z)) 0)) r) (dispatch)))
; is: (& (set x (as 0 (+ y z))) (trap-if (not (fits? (+ y z) 0)) r) (dispatch))

;;; B gives the type when the type field is taken
(routine r (& (set x (as 7 y)) (goto-if (type? y 3) r)) (halt))
; is: (& (set x (with-tag 7 y)) (goto-if (type? y 3) r))

;;; bit fields
(fields f (low 6) (middle 4) (high 22))
(routine r
  (set x (field y f.low))      ; is: (set x (and y 63))
  (set x (field y f.middle))   ; is: (set x (extract y 6 15))
  (set x (field y f.high))     ; is: (set x (shr y 10))
  (halt))

;;; a branch beside a return or a dispatch
(routine r
  (& (goto-if hap? r) (return))     ; is: (& (goto-if hap? r) (return))
  (& (dispatch) (goto-if hap? r))   ; is: (& (goto-if hap? r) (dispatch))
  (& (return-if hap?) (goto r)))    ; is: (& (goto-if (not hap?) r) (return))

;;; address-of
(routine r (set x (address-of there)) (goto-address x) (halt 1) there (halt 2))
; is: (set x (address-of there))
; halts: 2

;;; raw
(routine r (raw (alu 63) (k -1)))
; is: (raw (alu 63) (k -1)) ; illegal: ALU code 63 is spare

;;; collisions name their two clauses
(routine r
  (& (nop) (set x 1) (set y 1))
  (& (set x 5000) (goto r))
  (& (read p) (set x (* y z)))
  (& (push x) (push x))
  (& (call r) (dispatch))
  (& (set x next-unit) (dispatch)))
; error: 2:3: (set x 1) and (set y 1) collide: the destination is needed twice
; error: 3:3: (set x 5000) and (goto r) collide: the target field is needed twice
; error: 4:3: (read p) and (set x (* y z)) collide: * cannot share
; error: 5:3: (push x) and (push x) collide: it writes the stack twice
; error: 6:3: (call r) and (dispatch) collide: the sequencer is needed twice
; error: 7:3: (set x next-unit) and (dispatch) collide: it uses the byte-code buffer twice

;;; clauses that cannot be
(routine r
  (set x (+ pop pop))
  (set x #x12345678)
  (set x #x100000000)
  (set cycles 1)
  (set x (+ y (+ z 1)))
  (set x (+ y (* 2 tpyo)))
  (write (+ p x) y)
  (set x (as 64 y))
  (set x (keep (as 1 y)))
  (goto-if x r)
  (sett x 1)
  (set x)
  (raw (k 512))
  (halt))
; error: 2:3: (set x (+ pop pop)) does not fit a microinstruction: it reads the stack twice
; error: 3:3: (set x 305419896) does not fit a microinstruction: #x12345678 is neither
; error: 4:10: a constant must be from -2147483648 to 4294967295
; error: 5:8: cycles cannot be set
; error: 6:15: (+ z 1) is not an operand
; error: 7:20: there is no register or constant named tpyo
; error: 8:10: cannot write to (+ p x)
; error: 9:14: a type must be from 0 to 63, not 64
; error: 10:10: an expression takes only one tag wrapper
; error: 11:12: x is not a condition
; error: 12:3: there is no clause or macro named sett
; error: 13:3: set takes 2 arguments, not 1
; error: 14:11: the field k must be from -512 to 511
