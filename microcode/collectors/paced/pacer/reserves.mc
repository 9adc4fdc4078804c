;;; The reserves follow what urgent processes take in the course of a collection, unless a program has
;;; set them. Between collections they follow that only part of the way, so as to cover a burst.

(constant reserves-end (+ variable.reserves (* reserve.words (+ 1 category-count))))

;; Once ordinary processes have stalled, a reserve may have to last for two collections at full speed.
;; One at a smaller share takes longer, so what is taken during it counts for less: from two and a half
;; times at the greatest share, down to five eighths at 30%, and never less than a quarter.
(constant reserve-weight-shift 4)

(routine weigh-reserves (locals budget)
  (set budget (- budget (* 9 percent)))
  (set budget (+2* budget budget))
  (set budget (sar budget 11))
  (raise-to budget 4)
  (& (write pacer.reserve-weight budget) (return)))

(routine forget-urgent-use (locals reserve)
  (set reserve variable.reserves)
  (repeat (+ 1 category-count)
    (write (+ reserve reserve.taken) 0)
    (set reserve (+ reserve reserve.words)))
  (return))

;; A hap leaves the rest to the next review.
(routine raise-reserves (locals reserve)
  (set reserve variable.reserves)
  (loop
    (read (+ reserve reserve.level))
    (when (/= second 0)
      (set follow-use:least first)
      (set follow-use:renewing 0)
      (& (set follow-use:reserve reserve) (call follow-use)))
    (return-if hap?)
    (set reserve (+ reserve reserve.words))
    (until (= reserve reserves-end)))
  (return))

;; At the end of a collection each sinks by a quarter; or at once, if processes are about to be refused.
(routine renew-reserves (locals reserve kept)
  (set reserve variable.reserves)
  (loop
    (pause-keeping reserve)
    (read variable.starving)
    (& (set kept first) (read variable.hurried))
    (& (set kept (or kept first)) (read (+ reserve reserve.level)))
    (set follow-use:least (shr first 2))
    (set follow-use:least (- first follow-use:least))
    (when (/= kept 0)
      (set follow-use:least 0))
    (set follow-use:renewing 1)
    (& (set follow-use:reserve reserve) (call follow-use))
    (set reserve (+ reserve reserve.words))
    (until (= reserve reserves-end)))
  (pause-at-hap)
  (goto forget-urgent-use))

;; Takes the reserve's level and what was taken in `first` and `second`. It may have a quarter of the
;; cells or an eighth of main memory, and half of that for what was taken between collections.
(routine follow-use (locals reserve least renewing insists old level most spare)
  (set old first)
  (& (set level second) (read (+ reserve reserve.asked)))
  (set insists (and renewing second))
  (goto-if (not (type? first type.nil)) asked)
  (if (= reserve variable.reserves)
    (block
      (read variable.free-cells)
      (set most pacer.cells)
      (set spare (shr first 1)))
    (block
      (read (+ table.main-area area.listed))
      (set most pacer.memory)
      (set spare (shr first 2))))
  (read (+ most supply.size))

  ;; It must not cause a stall by rising, except as a collection ends: if it has run out before, or
  ;; processes are stalled already, which a `least` of 0 says.
  (raise-to spare old)
  (when (= insists 0)
    (when (/= least 0)
      (lower-to level spare)))
  (set most (shr first 3))
  (unless (bits? psw psw.phase)
    (set most (shr most 1)))
  (lower-to level most)
  (raise-to level least)
  (raise-to level least-reserve)
  (write (+ reserve reserve.level) level)
  (return-if (= reserve variable.reserves))
  (read variable.words-reserved)
  (set level (- level old))
  (& (write variable.words-reserved (+ first level)) (return))

  ;; `relent` may have lowered it.
  asked
  (return-if (= renewing 0))
  (return-if (<= first old))
  (& (write (+ reserve reserve.level) first) (return)))

;; Urgent processes may leave nothing to give, but only for about eight seconds on end. `pacer.fruitless`
;; is when that began, or 0.
(constant longest-fruitless (shl 1 28))

;; Ends a collection through which processes have been stalled. What urgent processes took meanwhile is
;; marked, but is not known to be live. If with that there is room above the reserve, they are not refused,
;; and the reserve gives way by a little. For this, one that no program has set counts as at most 3/16
;; of the area.
(routine relent (locals cells room level slack)
  (read variable.starving)
  (return-if (= first 0))
  (read variable.free-cells)
  (& (set cells first) (read (+ pacer.cells supply.consumed)))
  (set room (sar first 1))
  (& (set room (+ room cells)) (read variable.cell-slack))
  (& (set slack first) (read (+ variable.reserves reserve.level)))
  (& (set level first) (read (+ variable.reserves reserve.asked)))
  (when (type? first type.nil)
    (read (+ pacer.cells supply.size))
    (set first (shr first 5))
    (set first (+2* first first))
    (lower-to level first))
  (raise-to level least-reserve)
  (set room (- room slack))
  (return-if (<= room level))
  (read pacer.fruitless)
  (set room 0)
  (when (<= cells least-reserve)
    (when (& (set room first) (= first 0))
      (set room (or cycles 1)))
    (set level (- cycles room))
    (set level (and level (- 0 longest-fruitless)))
    (when (/= level 0)
      (& (write pacer.fruitless 0) (return))))
  (write pacer.fruitless room)
  (set cells (- cells slack))
  (read (+ variable.reserves reserve.level))
  (lower-to cells first)
  (raise-to cells least-reserve)
  (write (+ variable.reserves reserve.level) cells)
  (write-cell variable.starving 0 0)
  (& (set broadcast:queue variable.futile) (goto broadcast)))
