;;; families of constants
(enum type fixnum nil (cons 24) box)
(record area free limit (lists 32))
(fields status (priority 6) (whole 1))
(assert (and (= type.nil 1) (= type.cons 24) (= type.box 25)) "enum")
(assert (and (= area.limit 1) (= area.lists 2) (= area.words 34)) "record")
(assert (and (= status.whole 64) (= status.whole.shift 6) (= status.whole.max 1)) "fields")
(routine r (halt status.priority))
; halts: 63

;;; constant expressions
(assert (= (+ 1 2 3) (* 2 3) (- 7 1) (- -6) (/ 13 2) (max 1 6) (min 6 9) (mod -1 7)) "numbers")
(assert (= (and 7 14) (or 2 4) (xor 7 1) (shl 3 1) (shr 13 1) #b110) "bits")
(assert (= (shl 1 31) #x80000000 (+ (shr -1 1) 1)) "32 bits")
(assert (= 1 (not 0) (< 1 2) (<= 2 2) (> 2 1) (>= 2 2) (/= 1 2) (not (not 5))) "truth")
(routine r (halt (+ hap.channel port.first-host)))
; halts: 20

;;; order does not matter
(routine r (set head late) (halt head))
(assemble-if late (constant chosen 1) (constant chosen 2))
(alias head x)
(constant late (+ later 1))
(constant later 4)
(assert (= chosen 1) "chosen")
; halts: 5

;;; a fallback gives way to an earlier constant
(constant given 1)
(fallback given 2)
(fallback missing 4)
(routine r (halt (+ given missing)))
; halts: 5

;;; bad definitions
(constant a 1)
(constant a 2)
(registers sp)
(constant b (+ c 1))
(constant c b)
(constant d (/ 1 0))
(fields f (wide 30) (more 3))
(assert (= a 2) "a must be 2")
(nonsense)
(routine r (halt))
(routine r (halt))
; error: 2:11: a is already defined at 1:11
; error: 3:12: sp is already a special register
; error: 9:1: (nonsense) is not a top-level form
; error: 4:11: b is defined in terms of itself
; error: 5:11: c is defined in terms of itself
; error: 6:13: division by zero
; error: 7:21: f.more does not fit in 32 bits
; error: 8:1: assertion failed: a must be 2
; error: 11:10: the routine r is already defined at 10:1

;;; an unknown option
(option size 1)
(constant fixed 1)
(routine r (halt))
; define: fixed=2
; error: 1:1: -D fixed: there is no such option (options: size)

;;; macros stand for forms, clauses, conditions and expressions
(macro twice (e) (+ e e))
(macro small? (e) (< e 9))
(macro both (e) (set y e) (push e))
(macro steps (&rest forms) forms (set y (+ y 1)))
(routine r
  (set x (twice 2))
  (steps (& (& (both x)) (nop)) (set y (twice y)))
  (if (small? y) (halt) (steps (set y (+ y pop))))
  (halt y))
; halts: 14

;;; a macro's labels are private, and do not hide its arguments
(macro skip (target) (goto-if (= x 0) over) (goto target) over)
(routine r (skip over) (set x 1) (skip over) (halt 1) over (halt 2))
; halts: 2

;;; a macro makes routines, and takes an operator
(macro arithmetic (name operate)
  (routine name (locals a) entry (& (set x (operate a 3)) (return))))
(routine reset (set sum:a 4) (call sum:entry) (set product:a x) (call product) (halt x))
(arithmetic sum +)
(arithmetic product *)
; halts: 21

;;; a parameter may be named like an operator
(fields f (low 2) (high 2))
(macro get (word field) (field word field))
(routine r (set x 13) (set x (get x f.high)) (halt x))
; halts: 3

;;; a macro may recur
(macro count (n) (assemble-when n (set x (+ x n)) (count (- n 1))))
(routine r (count 4) (halt x))
; halts: 10 in 5

;;; an error shows the chain of macros
(macro inner () (set w 1))
(macro outer () (inner))
(routine r (outer) (inner 1) (halt))
; error: 3:20: inner takes 0 arguments, not 1
; error: 1:22: there is no register or constant named w in macro inner, used at 2:17 in macro outer, used at 3:12

;;; an endless macro
(macro again () (again) (again))
(routine r (again))
; error: 1:17: the macro again seems endless

;;; bad macros
(macro push (a) a)
(macro m (&rest) 1)
(macro two () 1 2)
(routine r (halt (two)))
; error: 1:8: push is part of the language
; error: 2:10: &rest must come just before
; error: 4:18: (two) stands for 2 forms

;;; a syntax error
(routine r (halt)))
; error: 1:19: this ) closes nothing
