;;; The printer and its variables. The values are SBCL's; a line end shows as a slash.
(defun w (x &rest options) (substitute #\/ #\Newline (apply #'write-to-string x options)))
(list ''a '#'car '(quote) '(quote a b) '(a quote b) '`(a ,b ,@c . ,d) (w ''a :pretty nil))
;=> ('A #'CAR (QUOTE) (QUOTE A B) (A QUOTE B) `(A ,B ,@C . ,D) "(QUOTE A)")
(list '|a b| '|1| '|| 'a.b '|.| '1+ '+ '|#A| 'a#b :|k| '#:g '|A\|| (princ-to-string '(:a |b|)))
;=> (|a b| |1| || A.B |.| 1+ + |#A| |A#B| :|k| #:G |A\|| "(A b)")
(list (w 'ab-cd :case :downcase) (w '(ab-cd nil) :case :capitalize) (w '#:g :gensym nil)
      (w "a" :escape nil)) ;=> ("ab-cd" "(Ab-Cd Nil)" "G" "a")
(list (w 255 :base 16) (w 255 :base 16 :radix t) (w 5 :radix t) (w -5 :base 3 :radix t)
      (w 1/2 :base 2)) ;=> ("FF" "#xFF" "5." "#3r-12" "1/10")
(list (w '(1 2 3) :length 2) (w '(1 2 . 3) :length 2) (w '(1) :length 0) (w #(1 2) :length 1))
;=> ("(1 2 ...)" "(1 2 . 3)" "(...)" "#(1 ...)")
(list (w '(1 (2 (3))) :level 2) (w '(1) :level 0) (w #(1 #(2)) :level 1)
      (w #2a((1 2) (3 4)) :length 1)) ;=> ("(1 (2 #))" "#" "#(1 #)" "#2A((1 ...) ...)")
(let ((x (list 1 2))) (list (w (list x x) :circle t) (w (nconc x x) :circle t)
  (w '(#1=#:g #1#) :circle t))) ;=> ("(#1=(1 2) #1#)" "#1=(1 2 . #1#)" "(#1=#:G #1#)")
(let ((x (list 1 2))) (w (list x (cdr x) "a" 'b 'b) :circle t)) ;=> "((1 . #1=(2)) #1# \"a\" B B)"
(w (loop for i below 40 collect i))
;=> "(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28/ 29 30 31 32 33 34 35 36 37 38 39)"
(w (loop for i below 12 collect (list i 'alpha (list 'beta i))))
;=> "((0 ALPHA (BETA 0)) (1 ALPHA (BETA 1)) (2 ALPHA (BETA 2)) (3 ALPHA (BETA 3))/ (4 ALPHA (BETA 4)) (5 ALPHA (BETA 5)) (6 ALPHA (BETA 6)) (7 ALPHA (BETA 7))/ (8 ALPHA (BETA 8)) (9 ALPHA (BETA 9)) (10 ALPHA (BETA 10))/ (11 ALPHA (BETA 11)))"
(w (coerce (loop for i below 14 collect (* i 1000)) 'vector) :right-margin 30)
;=> "#(0 1000 2000 3000 4000 5000/  6000 7000 8000 9000 10000/  11000 12000 13000)"
(w (make-array '(2 2 9) :initial-element 100) :right-margin 44)
;=> "#3A(((100 100 100 100 100 100 100 100 100)/     (100 100 100 100 100 100 100 100 100))/    ((100 100 100 100 100 100 100 100 100)/     (100 100 100 100 100 100 100 100 100)))"
(w '(+ (* alpha (- beta gamma delta)) (* epsilon zeta eta theta) iota kappa) :right-margin 50)
;=> "(+ (* ALPHA (- BETA GAMMA DELTA))/   (* EPSILON ZETA ETA THETA) IOTA KAPPA)"
(w '(list (list alpha (list beta (list gamma delta epsilon zeta eta)))) :right-margin 50)
;=> "(LIST/ (LIST ALPHA/       (LIST BETA/             (LIST GAMMA DELTA EPSILON ZETA/                   ETA))))"
(w '(let ((a 1) (b 2)) (if a b (setq a 1 b 2)) (let () a)))
;=> "(LET ((A 1) (B 2))/  (IF A/      B/      (SETQ A 1/            B 2))/  (LET ()/    A))"
(w '(defun f (a &optional b) (when a (print "a rather long string") (print b)) nil) :right-margin
  50)
;=> "(DEFUN F (A &OPTIONAL B)/  (WHEN A/    (PRINT \"a rather long string\")/    (PRINT B))/  NIL)"
(w '(lambda () (cond ((null alpha-beta) gamma-delta) (t (progn epsilon zeta)))) :right-margin 50)
;=> "(LAMBDA ()/  (COND ((NULL ALPHA-BETA) GAMMA-DELTA)/        (T (PROGN EPSILON ZETA))))"
(w '(do ((i 0 (1+ i)) (j 0 (1+ j))) ((> i 10) j) tag (print i) (print j)) :right-margin 50)
;=> "(DO ((I 0 (1+ I))/     (J 0 (1+ J)))/    ((> I 10) J)/ TAG/  (PRINT I)/  (PRINT J))"
(w '(case alpha ((1 2) beta gamma) (3 delta) (otherwise epsilon)) :right-margin 50)
;=> "(CASE ALPHA/  ((1 2) BETA GAMMA)/  (3 DELTA)/  (OTHERWISE EPSILON))"
(w '(flet ((f (x) x)) (dolist (x (f y)) (print x) (print x) (print x) (print x))) :right-margin 50)
;=> "(FLET ((F (X)/         X))/  (DOLIST (X (F Y))/    (PRINT X)/    (PRINT X)/    (PRINT X)/    (PRINT X)))"
(w '(list alpha (list beta gamma delta)) :right-margin 20 :miser-width 15)
;=> "(LIST ALPHA/      (LIST/       BETA/       GAMMA/       DELTA))"
(w '(loop (f) (g))) ;=> "(LOOP (F)/      (G))"
(w '(loop for x in y when x collect x)) ;=> "(LOOP FOR X IN Y/      WHEN X/      COLLECT X)"
(w '(multiple-value-bind (alpha beta) (floor gamma delta) (list alpha)) :right-margin 50)
;=> "(MULTIPLE-VALUE-BIND (ALPHA BETA)/    (FLOOR GAMMA DELTA)/  (LIST ALPHA))"
(w (list 'a (format nil "b~%c") 'd)) ;=> "(A \"b/c\"/ D)"
(substitute #\/ #\Newline (format nil "~70a~a" 'a '(alpha beta gamma)))
;=> "A                                                                     (ALPHA/                                                                       BETA/                                                                       GAMMA)"
(defstruct node name parts) (list (make-node :name "a") (princ-to-string (make-node :name "a")))
;=> (#S(NODE :NAME "a" :PARTS NIL) "#S(NODE :NAME a :PARTS NIL)")
(w (make-node :name 'alpha-beta-gamma :parts (list (make-node :name 'delta) 1 2)) :right-margin 50)
;=> "#S(NODE/   :NAME ALPHA-BETA-GAMMA/   :PARTS (#S(NODE :NAME DELTA :PARTS NIL) 1 2))"
(w (list (make-node :parts '(1 (2)))) :level 3) ;=> "(#S(NODE :NAME NIL :PARTS (1 #)))"
(let ((n (make-node))) (setf (node-parts n) n) (w n :circle t))
;=> "#1=#S(NODE :NAME NIL :PARTS #1#)"
(substitute #\/ #\Newline (with-output-to-string (s) (pprint '(a b) s) (print 1 s) (fresh-line s)))
;=> "/(A B)/1 /"
(let ((*print-base* 2) (*print-length* 1)) (with-standard-io-syntax (w '(2 3)))) ;=> "(2 3)"
(w 1 :base 99) ;!! a radix is from 2 to 36
