;;; Lockers: locks that any number of readers hold, or one writer. There is a hold for each time, and
;;; a locker keeps those that have been used in store. These do the usual case, and leave any other to TAO.

;; Takes a locker, and gives a hold from its store for the access in the operand. Gives () if there is
;; none or, but for `access.read-again`, if this process may be holding the locker already.
(byte-code take-spare-hold (locals hold)
  (& (read (+ current process.held)) (require acc type.locker not-a-locker))
  (goto-if (= operand access.read-again) take)
  (unless (immediate? first)
    (read (+ acc (+ locker.lock lock.holders)))
    (goto-if (/= first 0) op-nil))
  take
  (before-store (+ acc locker.spare-hold))
  (read (+ acc locker.spare-hold))
  (& (set hold first) (goto-if (immediate? first) op-nil))
  (before-store (+ hold hold.next-held))
  (read (+ hold hold.next-held))
  (write (+ hold locker-hold.access) operand)
  (write (+ acc locker.spare-hold) first)
  (barrier first)
  (write (+ hold hold.next-held) empty)
  (give hold))

;; Takes a hold that has no holder, and puts it in its locker's store.
(byte-code store-hold
  (& (set store-hold:hold acc) (call shade-for-store))
  (call store-hold)
  (give empty))

;; Does the barriers for `store-hold`, which must follow with no process run in between.
(routine shade-for-store (locals place)
  (read (+ store-hold:hold locker-hold.locker))
  (set place (untraced (+ first locker.spare-hold)))
  (barrier store-hold:hold)
  (before-store place)
  (read place)
  (barrier-and-return first))

(routine store-hold (locals hold)
  (read shade-for-store:place)
  (write shade-for-store:place hold)
  (& (write (+ hold hold.next-held) first) (return)))

;; Takes a hold that has no holder.
(byte-code lock
  (before-allocation)
  (read (+ acc hold.lock))
  (& (set take-lock:lock first) (read (+ acc locker-hold.access)))
  (& (set take-lock:access first) (goto take-lock)))

;; Takes a hold. Or takes a locker, if this process's newest hold is on that and for the access in the
;; operand. Gives whether it was this process's to give up.
(byte-code unlock (locals hold)
  (& (set hold acc) (goto-if (not (type? acc type.locker)) chosen))
  (read (+ current process.held))
  (& (set hold first) (require first type.structure op-nil))
  (read (+ hold locker-hold.locker))
  (goto-if (/= first acc) op-nil)
  (goto-if (/= second operand) op-nil)
  chosen
  (read (+ hold hold.holder))
  (goto-if (/= first current) op-nil)
  (& (set store-hold:hold hold) (call shade-for-store))
  (goto-if hap? retry)
  (& (set give-up:hold hold) (call give-up))
  (call store-hold)
  (give true))

(routine not-a-locker
  (reject acc type.locker))
