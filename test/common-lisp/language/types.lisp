;;; Structures
(defstruct point (x 0) (y (+ 1 1) :type fixnum)) ;=> POINT
(list (make-point) (make-point :y 5 :x "a") (point-p 1) (point-p (make-point)))
;=> (#S(POINT :X 0 :Y 2) #S(POINT :X "a" :Y 5) NIL T)
(let ((p (make-point))) (incf (point-x p) 3) (decf (point-y p)) p) ;=> #S(POINT :X 3 :Y 1)
(let* ((p (make-point)) (q (copy-point p))) (setf (point-x q) 1)
  (list p q (equalp p (make-point)))) ;=> (#S(POINT :X 0 :Y 2) #S(POINT :X 1 :Y 2) T)
(mapcar #'point-y (list (make-point) #S(point :y 7))) ;=> (2 7)
(defstruct (point3 (:include point (y 9)) (:conc-name p3-)) "In space." z) ;=> POINT3
(let ((p (make-point3 :z 1))) (list p (point-x p) (p3-y p) (point-p p) (point3-p (make-point))))
;=> (#S(POINT3 :X 0 :Y 9 :Z 1) 0 9 T NIL)
(list (type-of (make-point3)) (typep (make-point3) 'point) (subtypep 'point3 'point))
;=> (POINT3 T T)
(handler-case (p3-z (make-point)) (type-error () 'refused)) ;=> REFUSED
(defstruct (node (:constructor node (key &optional left (right 'r) &aux (size 1)))
             (:constructor new-node)
                 (:predicate is-node) (:copier nil) (:conc-name nil))
  key (left 'l) right size (colour 'red)) ;=> NODE
(list (node 1) (new-node :key 2) (is-node (node 1)) (key (node 3)) (fboundp 'copy-node))
;=> (#S(NODE :KEY 1 :LEFT L :RIGHT R :SIZE 1 :COLOUR RED) #S(NODE :KEY 2 :LEFT L :RIGHT NIL :SIZE NIL :COLOUR RED) T 3 NIL)
(defstruct (rule (:type list)) lhs (rhs 1)) ;=> RULE
(let ((r (make-rule :lhs 'a))) (setf (rule-rhs r) 2) (list r (rule-lhs '(x y)) (copy-rule r)))
;=> ((A 2) X (A 2))
(defstruct (op (:type vector) :named (:initial-offset 1)) a) ;=> OP
(list (op-a (make-op :a 1)) (op-p (make-op)) (op-p 3) (length (make-op))) ;=> (1 T NIL 3)
(defstruct (tagged (:type list) :named) a) ;=> TAGGED
(list (make-tagged :a 1) (tagged-p '(tagged 1)) (tagged-p 'x)) ;=> ((TAGGED 1) T NIL)
(defstruct (lvar (:print-function
                   (lambda (v s d) (declare (ignore d)) (format s "?~a" (lvar-name v))))) name)
;=> LVAR
(format nil "~a ~s" (make-lvar :name 'x) (list (make-lvar :name 1))) ;=> "?X (?1)"
(progn (defstruct (box (:print-function print-box)) v)
       (defun print-box (b s d) (declare (ignore d))
         (print-unreadable-object (b s :type t) (prin1 (box-v b) s)))
       (prin1-to-string (make-box :v 1))) ;=> "#<BOX 1>"
(progn (defstruct empty) (list (make-empty) (princ-to-string (make-point :x "s"))))
;=> (#S(EMPTY) "#S(POINT :X s :Y 2)")
(let ((n 0)) (defstruct counted (id (incf n))) (funcall 'make-counted) (funcall 'make-counted))
;=> #S(COUNTED :ID 2)
;;; Types
(mapcar (lambda (type) (typep 1 type))
  '(t nil atom fixnum integer bit number float (integer 0 (1)) (mod 2)))
;=> (T NIL T T T T T NIL NIL T)
(mapcar (lambda (type) (typep nil type)) '(null list symbol cons boolean sequence keyword))
;=> (T T T NIL T T NIL)
(mapcar (lambda (type) (typep "ab" type))
  '(string vector simple-vector (string 2) (array character (*)) (vector t)))
;=> (T T NIL T T NIL)
(list (typep 3 '(or symbol (satisfies oddp))) (typep 3 '(and integer (not (eql 3))))
  (typep 'a '(member a b))) ;=> (T NIL T)
(list (typep 255 '(unsigned-byte 8)) (typep 128 '(signed-byte 8))
  (typep '(1 . a) '(cons integer symbol))) ;=> (T NIL T)
(progn (deftype small (&optional n) `(integer 0 ,n)) (list (typep 5 '(small 4)) (typep 5 'small)))
;=> (NIL T)
(mapcar (lambda (x) (typecase x (null 0) (integer 1) ((or string symbol) 2) (point 3)
                      (otherwise 4)))
        (list nil 1 "s" 'a (make-point) #\a)) ;=> (0 1 2 2 3 4)
(handler-case (etypecase 1 (symbol 1)) (type-error (e) (type-error-datum e))) ;=> 1
(let ((x 1)) (list (check-type x integer)
               (handler-case (check-type x string) (type-error () 'bad)))) ;=> (NIL BAD)
(mapcar #'type-of (list 'a :a nil t '(1) 1 -5 #\a 1.5 1d0 1/2 (vector 1 2) (make-hash-table)
                    "ab"))
;=> (SYMBOL KEYWORD NULL BOOLEAN CONS BIT FIXNUM STANDARD-CHAR SINGLE-FLOAT DOUBLE-FLOAT RATIO (SIMPLE-VECTOR 2) HASH-TABLE (SIMPLE-ARRAY CHARACTER (2)))
(mapcar (lambda (pair) (multiple-value-list (apply #'subtypep pair)))
        '((fixnum number) (number fixnum) (null list) ((integer 1 2) (integer 0 *))
           (string sequence))) ;=> ((T T) (NIL T) (T T) (T T) (T T))
;;; Conditions
(handler-case (error "n = ~d" 3)
  (simple-error (e) (list (princ-to-string e) (simple-condition-format-arguments e))))
;=> ("n = 3" (3))
(handler-case (car (read-from-string "5"))
  (type-error (e) (list (type-error-datum e) (type-error-expected-type e)))) ;=> (5 LIST)
(handler-case (funcall 'missing) (undefined-function (e) (cell-error-name e))) ;=> MISSING
(handler-case (values 1 2) (error () 'no) (:no-error (a b) (list b a))) ;=> (2 1)
(handler-case (symbol-value 'nowhere) ((or type-error unbound-variable) (e) (type-of e)))
;=> UNBOUND-VARIABLE
(list (ignore-errors (error "x")) (typep (nth-value 1 (ignore-errors (error "x"))) 'error))
;=> (NIL T)
(define-condition too-big (error)
  ((n :initarg :n :reader big-n) (limit :initform 9 :accessor big-limit))
  (:report (lambda (c s) (format s "~d is over ~d" (big-n c) (big-limit c))))) ;=> TOO-BIG
(define-condition far-too-big (too-big) () (:default-initargs :n 99)) ;=> FAR-TOO-BIG
(handler-case (error 'too-big :n 12) (too-big (e) (list (big-n e) (princ-to-string e))))
;=> (12 "12 is over 9")
(handler-case (error (make-condition 'far-too-big))
  (too-big (e) (setf (big-limit e) 1) (princ-to-string e))) ;=> "99 is over 1"
(let (l) (handler-case (handler-bind ((error (lambda (c) (push (type-of c) l))))
                         (unwind-protect (error "x") (push 'clean l)))
           (error () (push 'case l)))) ;=> (CASE CLEAN SIMPLE-ERROR)
(let (l) (handler-bind ((error (lambda (c) (push c l)))) (ignore-errors (error "x"))) l) ;=> NIL
(block b (handler-bind ((division-by-zero (lambda (c) (return-from b (type-of c)))))
           (/ 1 (length ())))) ;=> DIVISION-BY-ZERO
(progn (define-condition note () ())
  (list (signal 'note) (handler-case (signal 'note) (note () 'seen)))) ;=> (NIL SEEN)
(handler-case (ignore-errors (signal 'note) 'passed) (warning () 'warned)) ;=> PASSED
(list (handler-case (warn "w~d" 1) (warning (w) (princ-to-string w)))
      (handler-bind ((warning #'muffle-warning)) (warn "quiet") 'on)) ;=> ("w1" ON)
(list (assert (= 1 1)) (handler-case (assert (= 1 2) () "no ~a" 'way)
                         (error (e) (princ-to-string e)))) ;=> (NIL "no WAY")
(handler-case (ecase 3 (1 'a)) (type-error () 'none)) ;=> NONE
(handler-case (throw 'nowhere 1) (control-error () 'lost)) ;=> LOST
;;; Calls of a constructor that compile in place, and those that cannot
(let ((n 0) (key :y)) (list (new-node :left (incf n) :key (incf n)) (new-node :key 1 :key 2)
                        (make-point key 1)))
;=> (#S(NODE :KEY 2 :LEFT 1 :RIGHT NIL :SIZE NIL :COLOUR RED) #S(NODE :KEY 1 :LEFT L :RIGHT NIL :SIZE NIL :COLOUR RED) #S(POINT :X 0 :Y 1))
(handler-case (new-node :nonsense 1) (program-error () 'refused)) ;=> REFUSED
(let ((*print-length* 1)) (prin1-to-string (make-point))) ;=> "#S(POINT :X 0 ...)"
;;; An accessor that is assigned to before its structure is defined
(defun early (s) (incf (late-x s) 5) s) ;=> EARLY
(defstruct late (x 1)) ;=> LATE
(early (make-late)) ;=> #S(LATE :X 6)
