;;; A small Prolog with cut. Variables are bound in place, and a trail undoes that on backtracking.

(defstruct (ref (:constructor new-ref ())) (value :unbound))

(defvar *trail* (make-array 16 :adjustable t :fill-pointer 0))
(defvar *clauses* (make-hash-table))
(defvar *inferences*)

(defun follow (term)
  (loop while (and (ref-p term) (not (eq (ref-value term) :unbound)))
        do (setf term (ref-value term)))
  term)

(defun unify (a b)
  (let ((a (follow a))
        (b (follow b)))
    (cond ((eql a b) t)
          ((ref-p a) (vector-push-extend a *trail*) (setf (ref-value a) b) t)
          ((ref-p b) (unify b a))
          (t (and (consp a) (consp b) (unify (car a) (car b)) (unify (cdr a) (cdr b)))))))

(defun undo-to (mark)
  (loop while (> (fill-pointer *trail*) mark)
        do (setf (ref-value (vector-pop *trail*)) :unbound)))

(defun resolve (term)
  (let ((term (follow term)))
    (cond ((ref-p term) '_)
          ((consp term) (cons (resolve (car term)) (resolve (cdr term))))
          (t term))))

(defun freshen (term)
  "Gives a copy with a new ref for each ?name, and an alist of them."
  (let ((refs '()))
    (labels ((copy (term)
               (cond ((consp term) (cons (copy (car term)) (copy (cdr term))))
                     ((not (and (symbolp term) (char= (char (symbol-name term) 0) #\?))) term)
                     ((eq term '?) (new-ref))
                     (t (cdr (or (assoc term refs) (car (push (cons term (new-ref)) refs))))))))
      (values (copy term) (reverse refs)))))

;; Calls SUCCEED for each proof. CUT is the tag to throw to when backtracking reaches a cut.
(defun prove (goals cut succeed)
  (flet ((go-on () (prove (rest goals) cut succeed)))
    (let ((goal (first goals)))
      (cond ((null goals) (funcall succeed))
            ((eq goal '!) (go-on) (throw cut nil))
            (t (case (first goal)
                 (is (when (unify (second goal) (calculate (third goal))) (go-on)))
                 ((< <= > >= /=) (when (calculate goal) (go-on)))
                 (t (try-clauses goal #'go-on))))))))

(defun calculate (term)
  (let ((term (follow term)))
    (if (atom term) term (apply (first term) (mapcar #'calculate (rest term))))))

(defun try-clauses (goal succeed)
  (let ((mark (fill-pointer *trail*))
        (cut (list 'cut)))
    (incf *inferences*)
    (catch cut
      (dolist (clause (gethash (first goal) *clauses*))
        (destructuring-bind (head &rest body) (freshen clause)
          (when (unify head goal)
            (prove body cut succeed)))
        (undo-to mark)))
    (undo-to mark)))

(defmacro <- (head &rest body)
  `(setf (gethash ',(first head) *clauses*)
         (append (gethash ',(first head) *clauses*) '((,head ,@body)))))

(defun ask (&rest query)
  (format t "?-~{ ~s~}~%" query)
  (multiple-value-bind (goals refs) (freshen query)
    (let ((*inferences* 0)
          (answers 0))
      (prove goals nil
             (lambda ()
               (incf answers)
               (loop for (name . ref) in refs do (format t "  ~a = ~s" name (resolve ref)))
               (terpri)))
      (format t "  ~[no answer~;one answer~:;~:*~r answers~] in ~d inference~:p~%"
              answers *inferences*))))

(<- (append () ?ys ?ys))
(<- (append (?x . ?xs) ?ys (?x . ?zs)) (append ?xs ?ys ?zs))
(<- (select ?x (?x . ?xs) ?xs))
(<- (select ?x (?y . ?ys) (?y . ?zs)) (select ?x ?ys ?zs))
(<- (larger ?a ?b ?a) (>= ?a ?b) !)
(<- (larger ? ?b ?b))
(<- (queens () ?placed ?placed))
(<- (queens ?free ?placed ?all)
    (select ?q ?free ?others) (safe ?q 1 ?placed) (queens ?others (?q . ?placed) ?all))
(<- (safe ? ? ()))
(<- (safe ?q ?apart (?p . ?ps))
    (/= (abs (- ?q ?p)) ?apart) (is ?next (+ ?apart 1)) (safe ?q ?next ?ps))

(defun demo ()
  (ask '(append ?front ?back (a b c)))
  (ask '(append (a) ?tail ?whole))
  (ask '(larger 7 3 ?m))
  (ask '(select d (a b c) ?rest))
  (ask '(queens (1 2 3 4 5 6) () ?board)))

(demo)
