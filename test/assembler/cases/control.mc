;;; the jump over an else-form is free
(routine r (if (= x 0) (set y 1) (set y 2)) (halt y))
; is: (goto-if (/= x 0) at-2)
; is: (& (set y 1) (goto at-3))
; halts: 1 in 3

;;; it takes a cycle when there is no room
(routine r (if (= x 0) (set y 5000) (set y 2)) (halt y))
; halts: 5000 in 4

;;; no jump follows a form that leaves
(routine r (if (= x 1) (halt 1) (halt 2)))
; halts: 2 in 2

;;; when and unless
(routine r (when (= x 0) (set y 1) (set y (+ y 2))) (unless (= x 0) (set y 9)) (halt y))
; halts: 3 in 5

;;; a test does other work
(routine r (when (& (set x (- x 1)) (zero? (- x 1))) (halt 1)) (halt x))
; halts: -1 in 2

;;; a last test branches straight back
(routine r (loop (set x (+ x 1)) (while (< x 5))) (halt x))
; halts: 5 in 11

;;; the closing jump of a loop is free
(routine r (loop (until (= x 5)) (set x (+ x 1))) (halt x))
; halts: 5 in 12

;;; the closing jump joins a conditional return
(routine r (call s) (halt x))
(routine s (loop (set x (+ x 1)) (return-if (= x 3))))
; halts: 3 in 8

;;; a label keeps the closing jump apart
(routine r
  (loop (until (= x 3)) (set x (+ x 1)) (goto-if (= x 2) skip) (set y (+ y 1)) skip)
  (halt y))
; halts: 2 in 16

;;; a skip to the closing jump goes straight to the top
(routine r
  (loop (until (= x 3)) (set x (+ x 1)) (when (/= x 2) (set y (+ y 1))))
  (halt y))
; halts: 2 in 13

;;; a mark keeps the closing jump apart
(routine r (loop (set x 1) (probe here)))
; is: (set x 1)
; is: (goto r)

;;; a test leaves the innermost loop, from any depth
(routine r
  (loop
    (set y 0)
    (loop (set y (+ y 1)) (set z (+ z 1)) (when (> y 1) (until (= y 3))))
    (set x (+ x 1))
    (until (= x 4)))
  (halt z))
; halts: 12

;;; an empty loop
(routine r (loop))
; is: (goto r)

;;; repeat follows an option
(option padding 0)
(routine r (repeat padding (nop)) (halt))
; define: padding=300
; halts: 0 in 301

;;; the first row that has a key takes it
(routine r
  (loop
    (switch x 3 cases)
    (table cases 8
      (2 (& (set y (+ y 1)) (goto next)))
      ((any 0 (range 2 4)) (& (set y (+ y 10)) (goto next)))
      (7 (halt y))
      (else (goto next)))
   next
    (set x (+ x 1))))
; halts: 31

;;; bad tables
(routine r
  (table t 4 (0 (nop)) (4 (return)) (1 (return)) (1 (return))))
; error: 2:17: a case of a table must end in a jump
; error: 2:25: a key must be from 0 to 3, not 4
; error: 2:51: 1 covers no case
; error: 2:3: the table has no case for 2

;;; reset, fall-into and the labels of other routines
(routine a (halt 1) inside (set x 7) (fall-into b))
(routine b (halt x))
(routine reset (goto a:inside))
; halts: 7 in 3

;;; routines that run off their ends
(routine a (nop))
(routine b (call a))
(routine c (when hap? (return)))
(routine d (return) end)
(routine e (fall-into a))
(routine f (fall-into g) (return))
(routine g)
; error: 1:12: a runs off its end
; error: 2:12: b runs off its end
; error: 3:23: c runs off its end
; error: 4:12: d runs off its end
; error: 5:23: e cannot fall into a
; error: 6:23: fall-into must be the last form
; error: 7:1: g runs off its end

;;; bad labels and tests
(routine r
  a a
  (while hap?)
  (when (& (dispatch) hap?) (nop))
  (goto nowhere)
  (goto r:b))
; error: 2:5: the label a is already defined at 2:3
; error: 3:3: while must be inside a loop
; error: 4:12: (dispatch) cannot be part of a test
; error: 5:9: there is no label or routine nowhere
; error: 6:9: r has no label b

;;; another page is reached by address
(routine r (goto-address (address-of far)))
(origin 16384)
(routine far (goto on) on (halt 4))
; halts: 4 in 3

;;; but not by a branch
(routine r (goto far))
(origin 16384)
(routine far (halt))
(origin 5)
; error: 4:9: origin must be from 16385
; error: 1:18: a branch cannot leave its page

;;; the control store has an end
(origin 131072)
(routine r (halt))
; error: 2:12: the control store holds only 131072

;;; byte codes and entries
(enum op first second)
(routine r (redispatch op.second))
(byte-code second (redispatch 17))
(routine other (halt 6))
(entry 17 other)
; halts: 6 in 3

;;; bad entries
(enum op a)
(byte-code a (halt))
(byte-code b (halt))
(entry 0 op-a)
(entry 256 op-a)
; error: 3:12: there is no constant named op.b
; error: 4:1: the entry for opcode 0 is already defined at 2:1
; error: 5:8: an opcode must be from 0 to 255

;;; no routine
; error: 1:1: there is no routine to start at
