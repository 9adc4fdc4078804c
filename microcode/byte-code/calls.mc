;;; Calls and returns.
;;;
;;; A collector may set the flag of a return address on the stack, so whatever moves one keeps it.

(macro pop-return-address ()
  (& (set pc pop) (on-return pop)))

(macro call-with (count)
  (read (+ fn operand))
  (& (push acc) (set nargs count) (goto call-symbol)))

(byte-code call-0
  (read (+ fn operand))
  (& (set nargs 0) (goto call-symbol)))

(byte-code call-1 (call-with 1))
(byte-code call-2 (call-with 2))
(byte-code call-3 (call-with 3))
(byte-code call-4 (call-with 4))
(byte-code call-5 (call-with 5))
(byte-code call-6 (call-with 6))

;; Takes the symbol in `first`. One read gives both its code and where that starts.
(routine call-symbol
  (read (+ first symbol.function))
  (push fn)
  (& (push pc) (set pc second) (require second type.return-address not-code))
  (& (set fn first) (dispatch))
  not-code
  (read (+ fn operand))
  (push pc)
  (& (set acc first) (goto enter:symbol)))

(byte-code funcall
  (& (push fn) (set nargs operand))
  (push pc)
  (fall-into enter))

;; Starts the function or symbol in acc. The arguments and the return address are in place.
(routine enter
  (goto-if (not (type? acc type.symbol)) function)
  symbol
  (read (+ acc symbol.function))
  (& (set acc first) (trap-if (type? first type.unbound) undefined))
  function
  (& (read (+ acc code.entry)) (require acc type.code closure))
  (set fn acc)
  (set pc first)
  (dispatch)
  closure
  (& (read (+ acc closure.code)) (require acc type.closure undefined))
  (set fn first)
  (read (+ fn code.entry))
  (set pc first)
  (dispatch)
  undefined
  (pop-return-address)
  (& (set fn pop) (goto undefined-function)))

(byte-code return
  (pop-return-address)
  (set fn pop)
  (& (set sp (+ sp operand)) (dispatch)))

;; The new arguments may overlap their old place, so they move highest first. With `operand` set to
;; the distance, each push then finds its own source.
(byte-code tail-call (locals between old return-to caller left)
  (set nargs operand)
  (set between next-unit)
  (set old next-unit)
  (set sp (+ sp nargs))
  (set sp (+ sp between))
  (set return-to (keep pop))
  (set caller pop)
  (set sp (+ sp old))
  (set between (+ between old))
  (set operand (- -3 between))
  (unless (& (set left nargs) (= nargs 0))
    (loop
      (limit max-tail-call-arguments)
      (push (stack operand))
      (until (& (set left (- left 1)) (zero? (- left 1))))))
  (push caller)
  (& (push (keep return-to)) (goto enter)))

(byte-code tail-apply (locals function between old)
  (set function pop)
  (set between next-unit)
  (set old next-unit)
  (set sp (+ sp between))
  (pop-return-address)
  (set fn pop)
  (set sp (+ sp old))
  (& (push function) (goto op-apply)))

;; Makes a call whose one argument is the list, and leaves the rest to `spread`.
(byte-code apply (locals function)
  (set function pop)
  (& (push acc) (set acc function))
  (& (push fn) (set nargs 1))
  (& (push pc) (set pc (as type.return-address (* 2 variable.spread-stub))))
  (dispatch))

(byte-code make-closure (locals address end)
  (before-allocation)
  (set allocate:size (+ operand 3))
  (set allocate:size (and-not allocate:size 1))
  (set allocate:area (area-of category.vectors))
  (call allocate)
  (set address (+ allocate:object allocate:size))
  (write (+ address -1) empty)
  (set end (+ allocate:object 1))
  (set address (+ end operand))
  (loop
    (limit max-closure-words)
    (write address pop)
    (set address (- address 1))
    (until (= address end)))
  (give (as type.closure allocate:object)))

(byte-code set-function (locals start)
  (& (set stored:object pop) (require pop type.symbol not-a-symbol-on-stack))
  (set start empty)
  (if (type? acc type.code)
    (block
      (read (+ acc code.entry))
      (set start first))
    (unless (type? acc type.closure)
      (goto-if (not (type? acc type.unbound)) not-a-function)))
  (before-store (+ stored:object symbol.function))
  (& (write-cell (+ stored:object symbol.function) acc start) (after-store))
  not-a-function
  (reject acc type.code))
