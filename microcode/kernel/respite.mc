;;; A respite is a short time in which a process takes no interrupt, so that it can put away what it
;;; has just been given, or finish what it has just begun. docs/kernel.md says when it has one.
;;;
;;; Its end is in the parcel, as a reading of the process's own time, which preemption does not use
;;; up. An interrupt that comes meanwhile stays in the status, and the timer is set for that end. No
;;; respite is lengthened while one is pending, so none is put off for ever.

(constant longest-respite (* 2 tick-cycles))

(macro end-respite (process)
  (write (+ process process.parcel) empty))

(macro own-time (now)
  (& (set now (- cycles resumed-at)) (read (+ current process.cpu-low)))
  (set now (+ now first)))

;; Whatever it had before.
(macro give-fresh-respite (reason spare)
  (own-time spare)
  (set spare (as reason (+ spare respite-cycles)))
  (write (+ current process.parcel) spare))

;; Gives the running process's parcel, its own time, and the cycles left of its respite.
(routine find-respite (locals word now left most)
  (own-time now)
  (read (+ current process.parcel))
  (set most longest-respite)
  (& (set word first) (goto-if (type-below? first respite.clean-up) none))
  (set left (untraced (- first now)))
  (return-if (u<= left most))
  none
  (& (set left 0) (return)))

;;; These three come before a byte code changes anything. If an interrupt is pending, and less is
;;; left than they need, it is taken and the byte code is run again.

;; For mail or an item, which needs a whole respite.
(routine before-taking
  (set extend-respite:needed respite-cycles)
  (& (set extend-respite:reason respite.taken) (goto extend-respite)))

(routine before-locking
  (set extend-respite:needed least-respite-cycles)
  (& (set extend-respite:reason respite.taken) (goto extend-respite)))

(routine before-clean-up
  (set extend-respite:needed least-respite-cycles)
  (set extend-respite:reason respite.clean-up)
  (fall-into extend-respite))

(routine extend-respite (locals needed reason end)
  (call find-respite)
  (read (+ current process.status))
  (set end respite-cycles)
  (return-if (>= find-respite:left end))
  (set end (+ find-respite:now end))
  (unless (bits? first status.interrupted)
    (& (write (+ current process.parcel) (with-tag reason end)) (return)))
  (return-if (>= find-respite:left needed))
  (fall-into take-interrupt-first))

(routine take-interrupt-first
  (end-respite current)
  (goto give-way-and-retry))

;; The cycles since a stamp were spent on the collector's behalf, and are not to count.
(macro spare-respite (stamp)
  (& (set stamp (- cycles stamp)) (read (+ current process.parcel)))
  (unless (type-below? first respite.clean-up)
    (write (+ current process.parcel) (keep (+ first stamp)))))

;; Takes a word that the parcel had. An interrupt that is pending is looked at again.
(routine restore-respite (locals word)
  (read (+ current process.status))
  (write (+ current process.parcel) word)
  (return-if (not (bits? first status.interrupted)))
  (& (set hap hap.preempt) (return)))

;; Takes a number of cycles from now, with the reason as its operand; or else a word that the parcel
;; had.
(byte-code respite (locals end)
  (set restore-respite:word acc)
  (when (type? acc type.fixnum)
    (own-time end)
    (set end (+ end acc))
    (set restore-respite:word (with-tag operand end)))
  (call restore-respite)
  (dispatch))

(byte-code respite-left
  (call find-respite)
  (give find-respite:left))
