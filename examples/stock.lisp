;;; A bug to find by running backwards: the error comes long after its cause.
;;; docs/debugging-lisp.md goes after it.
;;;
;;;   silent debug examples/stock.lisp -e '(day)'

(defstruct item name count price)

(defvar *shelf*
  (list (make-item :name "tea" :count 12 :price 4)
        (make-item :name "rice" :count 3 :price 9)
        (make-item :name "salt" :count 20 :price 1)))

(defun sell (name wanted)
  (let* ((item (find name *shelf* :key #'item-name :test #'string=))
         (left (- (item-count item) wanted)))
    (setf (item-count item)
          (when (plusp left) left))))

(defun shelf-value ()
  (let ((total 0))
    (dolist (item *shelf* total)
      (incf total (* (item-count item) (item-price item))))))

(defun day ()
  (sell "tea" 5)
  (sell "rice" 3)
  (sell "salt" 2)
  (shelf-value))
