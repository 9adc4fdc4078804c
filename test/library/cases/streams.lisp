;;; Streams on strings, and streams made of others. The values are SBCL's.
(defmacro reading (text &rest forms) `(with-input-from-string (s (format nil ,text))
  (list ,@forms)))
(reading "a (b) 1" (read s) (read s) (read s) (read s nil :end)) ;=> (A (B) 1 :END)
(reading "ab  c" (read s) (read-line s)) ;=> (AB " c")
(reading "(a) b" (read s) (read-line s)) ;=> ((A) "b")
(reading "ab c" (read-preserving-whitespace s) (read-char s)) ;=> (AB #\ )
(reading "a~%~%b" (read-line s) (read-line s) (multiple-value-list (read-line s))
  (read-line s nil 1)) ;=> ("a" "" ("b" T) 1)
(reading "ab" (read-char s) (unread-char #\a s) (read-char s) (listen s) (read-char s) (listen s))
;=> (#\a NIL #\a T #\b NIL)
(reading "  a,b" (peek-char nil s) (peek-char t s) (peek-char #\, s) (peek-char #\z s nil :end))
;=> (#\  #\a #\, :END)
(reading "abc" (read-char-no-hang s) (file-position s) (not (file-position s 0)) (read-line s))
;=> (#\a 1 NIL "abc")
(reading "abc" (let ((b (make-string 5 :initial-element #\.)))
  (list (read-sequence b s :start 1) b))) ;=> ((4 ".abc."))
(reading "" (handler-case (read s) (end-of-file () :eof)) (input-stream-p s) (output-stream-p s))
;=> (:EOF T NIL)
(reading "(a" (handler-case (read s nil) (end-of-file () :eof))) ;=> (:EOF)
(let (i) (list (with-input-from-string (s "x12 34" :start 1 :index i) (read s)) i)) ;=> (12 4)
(with-input-from-string (*standard-input* "1 2") (list (read) (read nil))) ;=> (1 2)
(let ((s (make-string-output-stream))) (princ 1 s)
  (list (get-output-stream-string s) (get-output-stream-string s))) ;=> ("1" "")
(with-output-to-string (s) (write-string "abcd" s :start 1 :end 3) (write-char #\x s)
  (write-sequence '(#\y) s)) ;=> "bcxy"
(let ((s (with-output-to-string (s) (dotimes (i 1000) (princ i s)))))
  (list (length s) (subseq s 1020 1030))) ;=> (2890 "6377378379")
(with-output-to-string (a) (princ 1 (make-broadcast-stream a a)) (princ 2 (make-broadcast-stream)))
;=> "11"
(read-line (make-concatenated-stream (make-string-input-stream "a") (make-string-input-stream "b")))
;=> "ab"
(with-output-to-string (o) (read-line (make-echo-stream (make-string-input-stream "ab") o)))
;=> "ab"
(with-output-to-string (o) (let ((s (make-two-way-stream (make-string-input-stream "1") o)))
  (princ (read s) s))) ;=> "1"
(with-output-to-string (*trace-output*) (princ 1 (make-synonym-stream '*trace-output*))) ;=> "1"
(let ((s (make-string-input-stream "a")))
  (list (open-stream-p s) (close s) (streamp s) (streamp 1))) ;=> (T T T NIL)
(let ((s (make-string-input-stream "a"))) (close s) (read s)) ;!! is closed
(princ 1 (make-string-input-stream "a")) ;!! is not an output stream
(read (make-string-output-stream)) ;!! is not an input stream
(princ 1 2) ;!! 2 is not a stream
