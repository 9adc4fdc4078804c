;;; What a function does to its arguments on entry, when they lie under the return address.

(byte-code arguments
  (& (goto-if (/= nargs operand) wrong-argument-count) (dispatch)))

(byte-code arguments-at-least
  (& (goto-if (< nargs operand) wrong-argument-count) (dispatch)))

(byte-code arguments-at-most
  (& (goto-if (> nargs operand) wrong-argument-count) (dispatch)))

(routine add-argument (locals word return-to caller)
  (set return-to (keep pop))
  (set caller pop)
  (push word)
  (push caller)
  (push (keep return-to))
  (& (set nargs (+ nargs 1)) (return)))

(routine remove-argument (locals return-to caller)
  (set return-to (keep pop))
  (set caller pop)
  (set (stack 0) caller)
  (push (keep return-to))
  (& (set nargs (- nargs 1)) (return)))

(byte-code pad-arguments
  (loop
    (& (goto-if (< nargs operand) pad) (dispatch))
    pad
    (& (set add-argument:word (as type.absent 0)) (call add-argument))
    (until hap?))
  (goto retry))

(byte-code begin-rest
  (& (set add-argument:word empty) (call add-argument))
  (dispatch))

;; The last argument is the list so far; the one before it joins the list.
(byte-code gather-rest (locals wanted rest cell)
  (set wanted (+ operand 1))
  (loop
    (& (goto-if (> nargs wanted) gather) (dispatch))
    gather
    (before-allocation)
    (need-cell)
    (set rest (stack 2))
    (new-cell cell (stack 3) rest)
    (& (set (stack 3) cell) (call remove-argument))
    (until hap?))
  (goto retry))

;; The last argument is a list of further ones, and acc the function to enter.
(byte-code spread (locals rest)
  (loop
    (while (& (set rest (stack 2)) (type? (stack 2) type.cons)))
    (read rest)
    (set (stack 2) car)
    (& (set add-argument:word cdr) (call add-argument))
    (goto-if hap? retry))
  (unless (type? rest type.nil)
    (reject rest type.cons))
  (call remove-argument)
  (goto enter))
