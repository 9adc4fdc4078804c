(let ((i 0)) (loop (when (> (incf i) 3) (return i)))) ;=> 4
(loop for i from 1 to 3 collect i) ;=> (1 2 3)
(loop for i below 7 by 3 collect i) ;=> (0 3 6)
(loop for i from 3 downto 1 for j downfrom 9 above 0 by 2 collect (list i j))
;=> ((3 9) (2 7) (1 5))
(loop for i from 1 to 0 collect i) ;=> NIL
(loop for x in '(1 2 3 4) by #'cddr collect x) ;=> (1 3)
(loop for x on '(1 2 . 3) collect x) ;=> ((1 2 . 3) (2 . 3))
(loop for (a b) on '(1 2 3) collect (list a b)) ;=> ((1 2) (2 3) (3 NIL))
(loop for (a nil . c) in '((1 2 3) (4)) collect (cons a c)) ;=> ((1 3) (4))
(loop for x across "ab" for i from 0 collect (cons i x)) ;=> ((0 . #\a) (1 . #\b))
(loop for a = 0 then b and b = 1 then (+ a b) repeat 8 collect a) ;=> (0 1 1 2 3 5 8 13)
(loop for a = 1 then b for b = 2 then (+ a b) repeat 4 collect (list a b))
;=> ((1 2) (2 4) (4 8) (8 16))
(loop for x in '(1 2 3) and y = 0 then x collect (list x y)) ;=> ((1 0) (2 1) (3 2))
(loop for x in '(1 2 3) for y = (* x x) sum y) ;=> 14
(loop for (a b) = '(1 2) repeat 1 collect (+ a b)) ;=> (3)
(loop repeat 0 collect 1) ;=> NIL
(loop with a = 1 and b = 2 with (c d) = (list a b) with e fixnum return (list a b c d e))
;=> (1 2 1 2 0)
(loop for i fixnum from 1 to 3 sum i fixnum) ;=> 6
(loop for i of-type integer in '(3 9 2) maximize i into m minimize i into n finally
  (return (list m n))) ;=> (9 2)
(loop for i in '(-3 -9) maximize i) ;=> -3
(loop for i in '(1 2 3) count (oddp i)) ;=> 2
(loop for x in '((1) () (2 3)) append x) ;=> (1 2 3)
(loop for x in '(1 2) nconc (list x x) collect 0) ;=> (1 1 0 2 2 0)
(loop for i to 5 if (evenp i) collect i into e else collect i into o end finally
  (return (list e o))) ;=> ((0 2 4) (1 3 5))
(loop for i to 5 when (evenp i) collect i and collect '- else when (= i 3) collect 'three)
;=> (0 - 2 - THREE 4 -)
(loop for i to 3 unless (= i 1) collect i) ;=> (0 2 3)
(loop for x in '(a b c) when (assoc x '((b . 1))) return it) ;=> (B . 1)
(loop for x in '(a b) when (member x '(b)) collect it) ;=> ((B))
(list (loop for x in '(1 3) always (oddp x)) (loop for x in '(1 2) never (evenp x))) ;=> (T NIL)
(loop for x in '(1 4 6) thereis (and (evenp x) (* x x))) ;=> 16
(loop for i from 1 while (< i 4) collect i) ;=> (1 2 3)
(loop for i from 1 collect i until (= i 2)) ;=> (1 2)
(let ((l '(1 2 3))) (loop while l for x = (pop l) collect (* 2 x))) ;=> (2 4 6)
(loop named outer for i from 1 do
  (loop for j from 1 to i when (= (* i j) 6) do (return-from outer (list i j)))) ;=> (3 2)
(loop for i from 1 collect i do (when (= i 3) (loop-finish))) ;=> (1 2 3)
(let (l) (loop initially (push 'start l) for i below 2 do (push i l) (push i l) finally
           (push 'end l)) l) ;=> (END 1 1 0 0 START)
(loop for i from 1 to 3 finally (return i)) ;=> 4
(loop for x in '(1 2 3) finally (return x)) ;=> 3
(loop :for i :from 1 :to 2 :collect i) ;=> (1 2)
(let ((x '(1 2))) (loop for x in x collect x)) ;=> (1 2)
(let ((n 2)) (loop for n from 0 to n collect n)) ;=> (0 1 2)
(let ((h (make-hash-table))) (setf (gethash 1 h) 'a (gethash 2 h) 'b)
  (list (loop for k being the hash-keys of h using (hash-value v) collect (cons k v))
        (loop for v being each hash-value in h collect v))) ;=> (((1 . A) (2 . B)) (A B))
(loop for x from 0 to 1 by 1/2 collect x) ;=> (0 1/2 1)
(loop for x in '(1.5 2.5) sum x float) ;=> 4.0
(loop for c in '(1 2) collect c into l do (setq c 0) finally (return (cons 0 l))) ;=> (0 1 2)
