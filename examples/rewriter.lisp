;;; A term rewriter. Rules are tried innermost first until none applies.

(defstruct (rule (:constructor rule (name left right))) name left right (uses 0))

(defun variablep (term)
  (and (symbolp term) (char= (char (symbol-name term) 0) #\?)))

(defun match (pattern term bindings)
  "Gives the bindings that make PATTERN into TERM, or :FAIL."
  (cond ((eq bindings :fail) :fail)
        ((variablep pattern)
         (let ((known (assoc pattern bindings)))
           (cond ((null known) (acons pattern term bindings))
                 ((equal (cdr known) term) bindings)
                 (t :fail))))
        ((or (atom pattern) (atom term)) (if (eql pattern term) bindings :fail))
        (t (match (cdr pattern) (cdr term) (match (car pattern) (car term) bindings)))))

(defvar *rules*)

(defun normalise (term)
  (if (atom term)
      term
      (rewrite-root (cons (first term) (mapcar #'normalise (rest term))))))

(defun rewrite-root (term)
  (dolist (rule *rules* term)
    (let ((bindings (match (rule-left rule) term '())))
      (unless (eq bindings :fail)
        (incf (rule-uses rule))
        (return (instantiate (rule-right rule) bindings))))))

;; What the variables stand for is in normal form already.
(defun instantiate (template bindings)
  (cond ((variablep template) (cdr (assoc template bindings)))
        ((atom template) template)
        (t (rewrite-root (cons (first template)
                               (loop for part in (rest template)
                                     collect (instantiate part bindings)))))))

(defmacro with-rules ((&rest rules) &body body)
  `(let ((*rules* (list ,@(loop for (name left nil right) in rules
                                collect `(rule ',name ',left ',right)))))
     ,@body
     (report-uses)))

(defun report-uses ()
  (dolist (rule (stable-sort (copy-list *rules*) #'> :key #'rule-uses))
    (format t "  ~(~16a~)~5d use~:p~%" (rule-name rule) (rule-uses rule))))

(defun numeral (n) (if (zerop n) 'z (list 's (numeral (1- n)))))

(defun numeral-value (term)
  (do ((term term (second term))
       (n 0 (1+ n)))
      ((eq term 'z) n)))

(defun demo ()
  (with-rules ((add-zero (add z ?y) -> ?y)
               (add-next (add (s ?x) ?y) -> (s (add ?x ?y)))
               (times-zero (times z ?y) -> z)
               (times-next (times (s ?x) ?y) -> (add ?y (times ?x ?y)))
               (factorial-zero (factorial z) -> (s z))
               (factorial-next (factorial (s ?x)) -> (times (s ?x) (factorial ?x))))
    (dotimes (n 7)
      (format t "~d! = ~d~%" n (numeral-value (normalise `(factorial ,(numeral n)))))))
  (with-rules ((implication (implies ?p ?q) -> (or (not ?p) ?q))
               (double-negation (not (not ?p)) -> ?p)
               (not-and (not (and ?p ?q)) -> (or (not ?p) (not ?q)))
               (not-or (not (or ?p ?q)) -> (and (not ?p) (not ?q)))
               (or-same (or ?p ?p) -> ?p)
               (spread-left (or (and ?p ?q) ?r) -> (and (or ?p ?r) (or ?q ?r)))
               (spread-right (or ?p (and ?q ?r)) -> (and (or ?p ?q) (or ?p ?r))))
    (dolist (formula '((implies (implies a b) a)
                       (not (and a (implies b (not c))))
                       (implies (or a b) (and c d))))
      (format t "~s~%  = ~s~%" formula (normalise formula)))))

(demo)
