;;; Special forms and control macros
(block a (return-from a 1) 2) ;=> 1
(block nil (mapc (lambda (x) (when (> x 1) (return x))) '(1 2 3))) ;=> 2
(prog ((i 0) acc) top (when (= i 3) (return acc)) (push i acc) (incf i) (go top)) ;=> (2 1 0)
(prog* ((a 1) (b (+ a 1))) (declare (fixnum a)) (return (list a b))) ;=> (1 2)
(prog () 10 (go 20) (return 'no) 20 (return 'yes)) ;=> YES
(prog (x) (setq x 1)) ;=> NIL
(let (l) (tagbody a (push 1 l) (funcall (lambda () (go c))) b (push 2 l) c (push 3 l)) l) ;=> (3 1)
(progv '(pa pb) '(1 2) (list (symbol-value 'pa) (symbol-value 'pb))) ;=> (1 2)
(progv '(pa) () (boundp 'pa)) ;=> NIL
(multiple-value-list (progv () () (values 1 2))) ;=> (1 2)
(let ((x 1)) (declare (special x)) (let ((x 2)) (list x (locally (declare (special x)) x))))
;=> (2 1)
(progn (proclaim '(special sp1)) (defun get-sp1 () sp1) (let ((sp1 4)) (get-sp1))) ;=> 4
(progn (declaim (special sp2) (inline foo) (optimize (speed 3)))
  (let ((sp2 5)) (symbol-value 'sp2))) ;=> 5
(progn (defun dyn (y) (declare (special y)) (symbol-value 'y)) (dyn 3)) ;=> 3
(eval-when (compile load eval) 1 2) ;=> 2
(eval-when (:compile-toplevel) 1) ;=> NIL
(the fixnum (+ 1 2)) ;=> 3
(load-time-value (+ 1 2)) ;=> 3
(let (l) (catch 'a (unwind-protect (throw 'a 1) (push 1 l))) l) ;=> (1)
(multiple-value-list (catch 'a (throw 'a (values 1 2)))) ;=> (1 2)
(multiple-value-call #'list (values 1 2) (values) 3) ;=> (1 2 3)
(multiple-value-list (multiple-value-prog1 (values 1 2) 3)) ;=> (1 2)
(let (a b) (list (multiple-value-setq (a b) (floor 7 2)) a b)) ;=> (3 3 1)
(symbol-macrolet ((x (car l))) (let ((l (list 1 2))) (setq x 5) (incf x) (push 0 (cdr l)) l))
;=> (6 0 2)
(symbol-macrolet ((x 1)) (let ((x 2)) x)) ;=> 2
(progn (defvar *cell* (list 1)) (define-symbol-macro head (car *cell*)) (setf head 7) (list head))
;=> (7)
(macrolet ((twice (x) `(list ,x ,x))) (twice (twice 1))) ;=> ((1 1) (1 1))
(macrolet ((one () 1)) (macrolet ((two () (+ (one) 1))) (two))) ;=> 2
(macrolet ((m () 1) (e (f &environment env) `',(macroexpand f env))) (e (m))) ;=> 1
(flet ((f (x) (return-from f (* x 2)) 0)) (f 4)) ;=> 8
(flet ((f () 1)) (flet ((f () (+ (f) 1))) (f))) ;=> 2
(labels ((ev (n) (or (= n 0) (od (1- n)))) (od (n) (and (> n 0) (ev (1- n))))) (ev 11)) ;=> NIL
(list (case 3 ((1 2) 'a) (3 'b) (t 'c)) (case nil (nil 1) ((nil) 2)) (case 'x (otherwise)))
;=> (B 2 NIL)
(list (cond (nil 1) (2)) (cond) (and) (or) (when nil) (unless nil 1 2)) ;=> (2 NIL T NIL NIL 2)
(do ((i 0 (1+ i)) (j 9 i)) ((= i 3) (list i j))) ;=> (3 2)
(do* ((i 0 (1+ i)) (j i i) k) ((= i 3) (list i j k))) ;=> (3 3 NIL)
(list (dotimes (i 3 i)) (dotimes (i -1 i)) (dolist (x '(1 2) x))) ;=> (3 0 NIL)
(let (l) (dolist (x '(1 2 3) l) (if (= x 2) (go skip)) (push x l) skip)) ;=> (3 1)
(let ((a 1) (b 2)) (psetq a b b a) (list a b)) ;=> (2 1)
(let ((_ 3)) (+ _ 1)) ;=> 4
(progn (defun uses-later (x) (list (empty? x) (exit x))) (defun empty? (x) (list x)) 'done)
;=> DONE
(funcall (compile nil '(lambda (x) (* x x))) 5) ;=> 25
(list (funcall (constantly 1) 2) (funcall (complement #'null) 1)) ;=> (1 T)
(list (special-operator-p 'if) (special-operator-p 'when) (constantp :a) (constantp 'a))
;=> (T NIL T NIL)
;;; Lambda lists and macros
((lambda (a &optional (b (* a 2) bp) &rest r) (list a b bp r)) 1) ;=> (1 2 NIL NIL)
((lambda (&key (a 1 ap) ((:other b) 2) &aux (c (+ a b))) (list a ap b c)) :other 5 :a 3 :a 4)
;=> (3 T 5 8)
((lambda (&rest r &key a &allow-other-keys) (list a r)) :b 1 :a 2) ;=> (2 (:B 1 :A 2))
((lambda (&key a) a) :b 1 :allow-other-keys t) ;=> NIL
(handler-case (funcall (lambda (&key a) a) :b 1) (program-error () 'refused)) ;=> REFUSED
(destructuring-bind (a (b . c) &optional (d 4) &key (e 5)) '(1 (2 3)) (list a b c d e))
;=> (1 2 (3) 4 5)
(destructuring-bind (&whole w a . b) '(1 2) (list w a b)) ;=> ((1 2) 1 (2))
(progn (defmacro m1 (&whole w (a &optional (b 2)) &body c) `'(,w ,a ,b ,c)) (m1 (1) 3))
;=> ((M1 (1) 3) 1 2 (3))
(progn (defmacro m2 (&environment e a . b) (declare (ignore e)) `'(,a ,b)) (m2 1 2 3))
;=> (1 (2 3))
(multiple-value-list (macroexpand-1 '(m2 1))) ;=> ((QUOTE (1 NIL)) T)
(multiple-value-list (macroexpand '(car x))) ;=> ((CAR X) NIL)
(progn (setf (macro-function 'm3) (macro-function 'm2)) (eval '(m3 4 5))) ;=> (4 (5))
(progn (defmacro defadder (n k) `(defmacro ,n (x) `(+ ,x ,',k))) (defadder a3 3) (a3 4)) ;=> 7
(let ((a '(1 2))) (list `(0 ,@a . 3) `(0 . ,a) `#(0 ,@a) `(,.(list 1) 2)))
;=> ((0 1 2 . 3) (0 1 2) #(0 1 2) (1 2))
(progn (defun documented () "Says." 1) (list (documented) (documentation 'documented 'function)))
;=> (1 "Says.")
(progn (defun only-string () "Value") (only-string)) ;=> "Value"
;;; Places
(let ((l (list 1 2 3))) (rotatef (first l) (second l) (third l)) l) ;=> (2 3 1)
(let ((l (list 1 2 3))) (list (shiftf (first l) (second l) 9) l)) ;=> (1 (2 9 3))
(let ((a 1) (l (list 2))) (list (psetf a (car l) (car l) a) a l)) ;=> (NIL 2 (1))
(let (p) (setf (getf p :a) 1) (incf (getf p :b 10)) (push 1 (getf p :c))
  (list (getf p :b) (getf p :c))) ;=> (11 (1))
(let ((p (list :a 1 :b 2))) (list (remf p :a) (remf p :z) p)) ;=> (T NIL (:B 2))
(let (a b) (setf (values a b) (floor 7 2)) (list a b)) ;=> (3 1)
(let ((i 0) (v (vector 0 0 0))) (incf (aref v (incf i)) 5) (list i v)) ;=> (1 #(0 5 0))
(let ((l (list 1))) (setf (the fixnum (car l)) 2) l) ;=> (2)
(let ((v (vector 1 2))) (setf (apply #'aref v '(1)) 7) v) ;=> #(1 7)
(progn (defun mid (l) (cadr l)) (defsetf mid (l) (v) `(setf (cadr ,l) ,v))
       (let ((l (list 1 2 3))) (list (incf (mid l) 5) l))) ;=> (7 (1 7 3))
(progn (defun set-hd (l v) (setf (car l) v)) (defsetf hd set-hd)
  (let ((l (list 1))) (setf (hd l) 3) l)) ;=> (3)
(progn (defun (setf tl) (v l) (return-from tl (setf (cdr l) v)))
  (let ((l (list 1))) (setf (tl l) 3) l)) ;=> (1 . 3)
(list (fboundp '(setf nothing)) (funcall #'(setf tl) 4 (list 1))) ;=> (NIL 4)
(flet (((setf loc) (v l) (setf (car l) v))) (let ((l (list 1))) (setf (loc l) 2) l)) ;=> (2)
(progn (define-modify-macro appendf (&rest more) append)
  (let ((l (list '(1)))) (appendf (car l) '(2) '(3)) l)) ;=> ((1 2 3))
(progn (define-modify-macro scalef (&optional (k 2)) *) (let ((x 3)) (scalef x) (scalef x 5)))
;=> 30
(progn (define-setf-expander kar (p) (let ((c (gensym)) (s (gensym)))
         (values (list c) (list p) (list s) `(setf (car ,c) ,s) `(car ,c))))
       (let ((l (list 1))) (incf (kar l)) (push 0 (kar l)) l)) ;=> ((0 . 2))
(progn (defmacro doublef (p &environment e)
         (multiple-value-bind (vs fs ss w r) (get-setf-expansion p e)
           `(let* (,@(mapcar #'list vs fs) (,(car ss) (* 2 ,r))) ,w)))
       (let ((l (list 4)) (x 1)) (doublef (car l)) (doublef x) (list l x))) ;=> ((8) 2)
(let ((l (list (list 1 2)))) (list (pop (car l)) (pushnew 2 (car l)) (pushnew 3 (car l)) l))
;=> (1 (2) (3 2) ((3 2)))
(progn (setf (symbol-function 'sq) (lambda (x) (* x x))) (setf (fdefinition 'sq2) #'sq) (sq2 3))
;=> 9
;;; Top level, and what is not the system's business
(macrolet ((m (n) `(progn (defmacro ,n () 5) (,n)))) (m five)) ;=> 5
(locally (declare (optimize speed)) (defmacro six () 6) (six)) ;=> 6
(let ((x 1)) (let* ((y x) (x 2)) (declare (special x)) (list x y))) ;=> (2 1)
(let ((x 1)) (funcall (lambda (&optional (y x) (x 2)) (declare (special x)) (list x y)))) ;=> (2 1)
(progn (defun partly-bad (x) (if x (let ((1 2)) 3) 'fine))
  (list (partly-bad nil) (ignore-errors (partly-bad t)))) ;=> (FINE NIL)
(let ((x 1)) `(case (car ,x) (quasiquote 1) ((unquote unquote-splicing) 'unquote)))
;=> (CASE (CAR 1) (QUASIQUOTE 1) ((UNQUOTE UNQUOTE-SPLICING) (QUOTE UNQUOTE)))
(let ((start (get-internal-real-time))) (sleep 1/100) (> (get-internal-real-time) start)) ;=> T
(let ((x 1) (y 9)) (list (incf x (incf x)) (decf y (decf y)))) ;=> (4 0)
(let ((l (list 1))) (funcall #'(setf car) 2 l) l) ;=> (2)
(list (eval '(+ 1 (car '(2)))) (multiple-value-list (eval '(floor 7 2))) (eval '(if t 1 (car 1))))
;=> (3 (3 1) 1)
