;;; Catch, throw and unwind-protect. Their records, and those of bindings, are chained from `link`.

(macro push-record (type)
  (push acc)
  (push fn)
  (push (untraced (+ pc operand)))
  (push (as type link))
  (& (set link sp) (dispatch)))

(byte-code catch (push-record type.catch-link))
(byte-code protect (push-record type.protect-link))

(byte-code uncatch
  (set link (untraced pop))
  (& (set sp (+ sp (- catch-record.words 1))) (dispatch)))

;; A clean-up begins with a respite. The one that this replaces is kept under the values.
(byte-code unprotect
  (call before-clean-up)
  (set link (untraced pop))
  (set sp (+ sp (- catch-record.words 1)))
  (push find-respite:word)
  (& (push acc) (goto op-nil)))

;; Pops the target into acc, and takes the old respite from under the values.
(byte-code end-clean-up (locals values)
  (& (set acc pop) (read (+ current process.parcel)))
  (set values pop)
  (set restore-respite:word pop)
  (& (push values) (call-if (type? first respite.clean-up) restore-respite))
  (dispatch))

(byte-code link
  (give link))

;; acc walks the chain.
(byte-code find-catch (locals tag)
  (set tag (stack 0))
  (loop
    (when (& (set si acc) (= acc 0))
      (& (set sp (+ sp 1)) (goto op-nil)))
    (when (type? (si catch-record.link) type.catch-link)
      (goto-if (same? (si catch-record.tag) tag) found))
    (until (& (set acc (untraced (si catch-record.link))) hap?)))
  (goto retry)
  found
  (& (set sp (+ sp 1)) (dispatch)))

;; Removes one record at a time. At a hap the values are on top, whatever has been cut below them.
(byte-code unwind (locals values)
  (& (set values pop) (require acc type.fixnum no-target))
  (loop
    (set sp link)
    (on-stack-cut)
    (goto-if (= link acc) arrived)
    (goto-if (type? (stack 0) type.protect-link) clean-up)
    (if (type? (stack 0) type.binding-link)
      (call unbind)
      (set link (untraced pop)))
    (until hap?))
  (& (push values) (goto retry))

  clean-up
  (& (push values) (call before-clean-up))
  (& (set values pop) (call land))
  (push find-respite:word)
  (& (push values) (dispatch))

  ;; A stack that overflowed is cut back below its limit, so that it can overflow again.
  arrived
  (call stack-past-limit)
  (when (/= stack-past-limit:answer 0)
    (& (push values) (call trim-before-retry))
    (set values pop))
  (call land)
  (give values)

  no-target
  (give pop))

;; Pops a catch or protect record, and goes on at its landing.
(routine land
  (set link (untraced pop))
  (set pc (as type.return-address pop))
  (set fn pop)
  (& (set sp (+ sp 1)) (return)))
