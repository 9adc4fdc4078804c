;;; Exact arithmetic on polynomials in one variable. A polynomial is a list of its coefficients,
;;; lowest power first, with no zero at the end.

(defun trim (p)
  (subseq p 0 (1+ (or (position-if-not #'zerop p :from-end t) -1))))

(defun degree (p) (1- (length p)))

(defun add (p q)
  (trim (loop while (or p q) collect (+ (or (pop p) 0) (or (pop q) 0)))))

(defun scale (p factor &optional (shift 0))
  (trim (append (make-list shift :initial-element 0)
                (mapcar (lambda (coefficient) (* coefficient factor)) p))))

(defun multiply (p q)
  (reduce (lambda (coefficient higher) (add (scale q coefficient) (scale higher 1 1)))
          p :from-end t :initial-value '()))

(defun raise (p n)
  (cond ((zerop n) '(1))
        ((evenp n) (raise (multiply p p) (/ n 2)))
        (t (multiply p (if (= n 1) '(1) (raise p (1- n)))))))

(defun divide (p q)
  "Gives the quotient and the remainder."
  (do ((quotient '()))
      ((< (degree p) (degree q)) (values quotient p))
    (let ((factor (/ (car (last p)) (car (last q))))
          (shift (- (degree p) (degree q))))
      (setf quotient (add quotient (scale '(1) factor shift))
            p (add p (scale q (- factor) shift))))))

(defun common-divisor (p q)
  (if q
      (common-divisor q (nth-value 1 (divide p q)))
      (scale p (/ (car (last p))))))

(defun value-at (p x)
  (reduce (lambda (coefficient sum) (+ coefficient (* x sum))) p :from-end t :initial-value 0))

(defun show (p)
  (with-output-to-string (out)
    (loop for coefficient in (reverse p)
          for power downfrom (degree p)
          for first = t then nil
          unless (zerop coefficient)
            do (format out (if first "~:[~;-~]" " ~:[+~;-~] ") (minusp coefficient))
               (unless (and (= (abs coefficient) 1) (plusp power))
                 (princ (abs coefficient) out))
               (format out "~[~;x~:;x^~:*~d~]" power))))

(defun legendre (n)
  (let ((previous '(1))
        (current '(0 1)))
    (loop for k from 1 below n
          do (psetq previous current
                    current (add (scale current (/ (1+ (* 2 k)) (1+ k)) 1)
                                 (scale previous (- (/ k (1+ k)))))))
    current))

(defun demo ()
  (format t "(x - 2)^5 = ~a~%" (show (raise '(-2 1) 5)))
  (format t "Legendre's P6 = ~a~%" (show (legendre 6)))
  (format t "P30(1/3) = ~a~%" (value-at (legendre 30) 1/3))
  (let ((p (raise '(3 7) 48)))
    (format t "x^24 in (7x + 3)^48 has ~:d~%" (nth 24 p))
    (format t "The coefficients add up to ~d~%" (value-at p 1)))
  (let* ((wilkinson (reduce #'multiply (loop for root from 1 to 20 collect (list (- root) 1))))
         (other (multiply (raise '(-7 1) 2) '(-19 1 -19 1))))
    (format t "(x - 1)...(x - 20) ends with ~a~%" (show (subseq wilkinson 0 3)))
    (format t "It shares ~a with ~a~%" (show (common-divisor wilkinson other)) (show other))))

(demo)
