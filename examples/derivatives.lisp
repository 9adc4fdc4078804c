;;; Symbolic differentiation. Each operator keeps its rule on its property list.

(defun sum (&rest terms)
  (let* ((terms (flatten '+ terms))
         (constant (reduce #'+ (remove-if-not #'numberp terms))))
    (combine '+ constant (remove-if #'numberp terms))))

(defun product (&rest factors)
  (let* ((factors (flatten '* factors))
         (constant (reduce #'* (remove-if-not #'numberp factors))))
    (if (zerop constant) 0 (combine '* constant (remove-if #'numberp factors)))))

(defun power (base exponent)
  (case exponent
    (0 1)
    (1 base)
    (t `(expt ,base ,exponent))))

(defun flatten (operator operands)
  (loop for operand in operands
        if (and (consp operand) (eq (first operand) operator)) append (rest operand)
        else collect operand))

(defun combine (operator constant others)
  (let ((operands (if (= constant (funcall operator)) others (cons constant others))))
    (cond ((null operands) constant)
          ((rest operands) (cons operator operands))
          (t (first operands)))))

(defun derivative (expression x)
  (etypecase expression
    (number 0)
    (symbol (if (eq expression x) 1 0))
    (cons (apply (or (get (first expression) 'rule)
                     (error "There is no rule for ~a." (first expression)))
                 x (rest expression)))))

(defmacro define-rule (operator parameters &body body)
  "In the body, (D form) is the derivative of a part."
  (let ((x (gensym)))
    `(setf (get ',operator 'rule)
           (lambda (,x ,@parameters)
             (flet ((d (part) (derivative part ,x))) ,@body)))))

(define-rule + (&rest terms) (apply #'sum (mapcar #'d terms)))
(define-rule * (u &rest more)
  (let ((v (apply #'product more)))
    (sum (product (d u) v) (product u (d v)))))
(define-rule expt (u n) (product n (power u (1- n)) (d u)))
(define-rule sin (u) (product `(cos ,u) (d u)))
(define-rule cos (u) (product -1 `(sin ,u) (d u)))
(define-rule exp (u) (product `(exp ,u) (d u)))
(define-rule log (u) (product (power u -1) (d u)))

(defun infix (expression &optional (outer 0))
  (if (atom expression)
      (format nil "~(~a~)" expression)
      (destructuring-bind (operator &rest operands) expression
        (let ((level (position operator '(+ * expt))))
          (if level
              (format nil (if (< level outer) "(~?)" "~?")
                      (svref #("~{~a~^ + ~}" "~{~a~^ ~}" "~{~a^~a~}") level)
                      (list (mapcar (lambda (part) (infix part (1+ level))) operands)))
              (format nil "~(~a~)(~a)" operator (infix (first operands))))))))

(defun value-at (expression x)
  (cond ((numberp expression) expression)
        ((symbolp expression) x)
        (t (apply (first expression)
                  (mapcar (lambda (part) (value-at part x)) (rest expression))))))

(defun taylor-coefficients (expression count)
  (loop for n below count
        for factorial = 1 then (* factorial n)
        for nth = expression then (derivative nth 'x)
        collect (/ (value-at nth 0) factorial)))

(defun demo ()
  (dolist (expression '((+ (* 3 (expt x 2)) (* a x) 5)
                        (* x (sin x))
                        (exp (* 1/2 (expt x 2)))
                        (log (cos (* 2 x)))))
    (format t "d/dx ~24a = ~a~%" (infix expression) (infix (derivative expression 'x))))
  (handler-case (derivative '(gamma x) 'x)
    (error (condition) (format t "~a~%" condition)))
  (let ((expression '(* (+ 1 x) (expt (+ 2 (* -1 x) (expt x 2)) -1))))
    (format t "~a has the Taylor coefficients~%~{ ~a~}~%"
            (infix expression) (taylor-coefficients expression 7))))

(demo)
