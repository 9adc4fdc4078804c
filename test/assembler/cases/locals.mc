;;; operators are ordinary names for locals
(routine r (locals next type block table limit entry field)
  (set next 1) (set type 2) (set block 3) (set table 4) (set limit 5) (set entry 6) (set field 7)
  (set x (+ next type)) (set y (+ block table)) (set z (+ limit entry))
  (set x (+ x y)) (set x (+ x z)) (set x (+ x field))
  (halt x))
; halts: 28

;;; a local needs a name of its own
(constant size 1)
(routine r (locals size x pc a a) (halt))
; error: 2:20: size is already defined at 1:11
; error: 2:25: x is already defined
; error: 2:27: pc is already a special register
; error: 2:32: there are two locals named a

;;; a value lives across calls, and a result comes back
(routine r (locals kept) (set kept 5) (set s:n 1) (call s) (set x (+ kept s:n)) (halt x))
(routine s (locals n) (call t) (& (set n (+ n 1)) (return)))
(routine t (locals scratch) (set scratch 9) (return))
; halts: 7

;;; read before set, on one path
(routine r (locals a)
  (when hap? (set a 1))
  (halt a))
; error: 3:3: r:a may be read before it is set, on a path from r

;;; an argument that one caller forgets
(routine r (set s:n 1) (call s) (dispatch))
(routine other (call s) (dispatch))
(routine s (locals n) (& (read n) (return)))
(entry hap other)
; error: 3:23: s:n may be read before it is set, on a path from other

;;; no local lives across a dispatch
(routine r (locals a) (& (set a 1) (dispatch)))
(routine next (halt r:a))
(entry 0 next)
; error: 2:15: r:a may be read before it is set, on a path from next

;;; nor across a computed jump
(routine r (locals a) (set a 1) (goto-address (address-of on)) on (halt a))
; error: 1:67: r:a may be read before it is set, on a path from a label in r

;;; a trap that is taken sets nothing
(routine r (locals a) (& (set a 1) (trap-if hap? out)) (halt a) out (halt a))
; error: 1:69: r:a may be read before it is set

;;; a branch that is taken does
(routine r (locals a) (& (set a 1) (goto-if hap? out)) (halt a) out (halt a))
; halts: 1

;;; a conditional call may not set its result
(routine r (call-if hap? s) (halt s:n))
(routine s (locals n) (& (set n 1) (return)))
; error: 1:29: s:n may be read before it is set

;;; a call comes back even with no visible return
(routine r (locals a) (call s) (halt a))
(routine s (dispatch))
; error: 1:32: r:a may be read before it is set

;;; a table leads to its cases only
(routine r (locals a) (switch x 3 t) (table t 2 (else (halt))) (halt a))
; halts: 0

;;; clobbers-all, directly and through another routine
(routine r (locals a b)
  (set a 1) (call suspend) (set b a)
  (call middle) (halt b))
(routine middle (call suspend) (return))
(routine suspend (clobbers-all) (set x micro-stack) (dispatch))
; error: 2:13: r:a is live across this call, but suspend clobbers all
; error: 3:3: r:b is live across this call, but middle clobbers all

;;; a result that is set after the suspension is safe
(routine r (call middle) (halt middle:n))
(routine middle (locals n) (clobbers-all) (call suspend) (& (set n 4) (return)))
(routine suspend (clobbers-all) (goto-address micro-stack))
; halts: 4

;;; one that is set only when there is none is not
(routine r (call s) (halt s:n))
(routine s (locals n) (goto-if hap? suspend) (& (set n 4) (return)))
(routine suspend (clobbers-all) (set x micro-stack) (dispatch))
; error: 1:12: s:n is live across this call

;;; a subroutine may leave for good
(routine r (locals a) (set a 3) (call s) (halt a))
(routine s (goto-if hap? abandon) (return))
(routine abandon (set micro-depth 0) (call suspend) (dispatch))
(routine suspend (clobbers-all) (set x micro-stack) (dispatch))
; halts: 3
