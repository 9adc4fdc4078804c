;;; Two searches: A* on the sliding eight puzzle, and backtracking on the queens.

(defstruct node board (cost 0) estimate move parent)

(defparameter *goal* "12345678 ")

(defun distance (board)
  (loop for tile across board
        for place from 0
        unless (char= tile #\Space)
          sum (multiple-value-bind (row column) (floor place 3)
                (multiple-value-bind (home-row home-column) (floor (position tile *goal*) 3)
                  (+ (abs (- row home-row)) (abs (- column home-column)))))))

(defun successors (node)
  (loop with gap = (position #\Space (node-board node))
        for (move step edge) in '((up -3 nil) (down 3 nil) (left -1 0) (right 1 2))
        when (and (< -1 (+ gap step) 9) (not (eql (mod gap 3) edge)))
          collect (let ((board (copy-seq (node-board node)))
                        (cost (1+ (node-cost node))))
                    (rotatef (char board gap) (char board (+ gap step)))
                    (make-node :board board :cost cost :estimate (+ cost (distance board))
                               :move move :parent node))))

(defun solve (board)
  "Gives the moves of the gap, and how many boards were expanded."
  (let ((frontier (make-array 64 :initial-element '()))
        (seen (make-hash-table :test #'equal)))
    (flet ((add (node) (push node (aref frontier (node-estimate node)))))
      (add (make-node :board board :estimate (distance board)))
      (loop (let ((node (pop (aref frontier (position-if #'consp frontier)))))
              (cond ((string= (node-board node) *goal*)
                     (return (values (moves-to node) (hash-table-count seen))))
                    ((not (gethash (node-board node) seen))
                     (setf (gethash (node-board node) seen) t)
                     (mapc #'add (successors node)))))))))

(defun moves-to (node &optional later)
  (if (node-parent node)
      (moves-to (node-parent node) (cons (node-move node) later))
      later))

(defun map-queens (function size &optional placed)
  (if (= (length placed) size)
      (funcall function placed)
      (dotimes (column size)
        (when (loop for other in placed
                    for apart from 1
                    never (member (- column other) (list 0 apart (- apart))))
          (map-queens function size (cons column placed))))))

(defun demo ()
  (dolist (board '("1234 6758" "4127 3856" "8134 2765" "7245 6831"))
    (multiple-value-bind (moves expanded) (solve board)
      (format t "~s: ~r move~:p, ~d boards~%  ~(~{~a~^ ~}~)~%"
              board (length moves) expanded moves)))
  (loop for size from 4 to 7
        do (let ((count 0))
             (map-queens (lambda (placed) (declare (ignore placed)) (incf count)) size)
             (format t "~d queens: ~2d ways~%" size count)))
  (dolist (queen (block first (map-queens (lambda (placed) (return-from first placed)) 8)))
    (dotimes (column 8 (terpri))
      (format t " ~:[.~;Q~]" (= column queen)))))

(demo)
