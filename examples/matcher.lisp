;;; A pattern matcher with segments, and a help desk that answers with it.
;;; (? x test) matches one word, (* x) any run of words, and (either word...) one of those.

(defun match (pattern words bindings succeed)
  "Calls SUCCEED with the bindings of each match, until it gives true."
  (flet ((bind (name value more)
           (let ((known (assoc name bindings)))
             (when (or (null known) (equal (cdr known) value))
               (match (rest pattern) more (if known bindings (acons name value bindings))
                      succeed)))))
    (let ((item (first pattern)))
      (cond ((null pattern) (and (null words) (funcall succeed bindings)))
            ((atom item) (and words
                              (eql item (first words))
                              (match (rest pattern) (rest words) bindings succeed)))
            (t (destructuring-bind (kind name &optional (test 'identity) &rest others) item
                 (declare (ignore others))
                 (ecase kind
                   (? (and words
                           (funcall test (first words))
                           (bind name (list (first words)) (rest words))))
                   (* (loop for end from 0 to (length words)
                            thereis (bind name (subseq words 0 end) (nthcdr end words))))
                   (either (and (member (first words) (rest item))
                                (match (rest pattern) (rest words) bindings succeed))))))))))

(defun all-matches (pattern words)
  (let ((found '()))
    (match pattern words '() (lambda (bindings) (push (reverse bindings) found) nil))
    (nreverse found)))

(defun words (sentence)
  (loop with text = (substitute-if-not #\Space #'alphanumericp sentence)
        with stream = (make-string-input-stream text)
        for word = (read stream nil stream)
        until (eq word stream)
        collect word))

(defparameter *replies*
  '((((* a) my (? thing) (either is seems) (* state)) how long has your thing been state)
    (((* a) (? n integerp) times (* b)) why stop at n)
    (((* a) i (either want need) (* wish)) what would you do with wish)
    (((* same) and (* same)) you said same twice)
    (((* a)) please go on)))

(defun turn-around (words)
  (sublis '((i . you) (me . you) (my . your) (you . me) (your . my)) words))

(defun reply (sentence)
  (loop with words = (words sentence)
        for (pattern . template) in *replies*
        thereis (match pattern words '()
                       (lambda (bindings)
                         (mapcan (lambda (word)
                                   (let ((known (assoc word bindings)))
                                     (if known (copy-list (turn-around (cdr known))) (list word))))
                                 template)))))

(defun demo ()
  (dolist (sentence '("Hello, my printer is out of my favourite ink."
                      "I have restarted it 12 times today!"
                      "Now I need your help."
                      "It beeps and it beeps."
                      "Never mind."))
    (format t "> ~a~%~@(~{~a~^ ~}~)?~%" sentence (reply sentence)))
  (dolist (bindings (all-matches '((* before) (? n numberp) (* after)) '(a 1 b 2)))
    (format t "~:{~a = (~@{~a~^ ~})~:^, ~}~%" bindings))
  (format t "Twenty words split into four runs in ~:d ways.~%"
          (let ((count 0))
            (match '((* a) (* b) (* c) (* d)) (loop for n below 20 collect n) '()
                   (lambda (bindings) (declare (ignore bindings)) (incf count) nil))
            count)))

(demo)
