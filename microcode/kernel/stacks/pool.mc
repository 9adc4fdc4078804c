;;; The pool of swap buffers, which grows and shrinks at its end, a region at a time.
;;;
;;; The regions are in a list, in the order taken. The buffers from `variable.unused-buffer` on, in the
;;; open region and in all newer ones, have never been used; each one before is in use or on the free
;;; list. Regions come from the top of a chunk, away from those of objects, so that they leave one hole.

(constant region.older region.next)
(constant region.newer region.spare)
(constant buffers-per-region 32)
(constant buffers-end (+ region.words (* buffers-per-region buffer.words)))
(constant buffer-region-size (+ buffers-end region-trailer-words))
(constant buffers-request (shl (- buffer-region-size region-overhead) request.size.shift))

(routine replenish-buffers (locals region size rest)
  (set hap-clear hap.buffers)
  (set find-for-kernel:size buffer-region-size)
  (call find-for-kernel)
  (goto-if (= find-chunk:chunk 0) schedule)
  (call take-top-of-chunk)
  (& (set region take-region:region) (read variable.newest-region))
  (write (+ region region.older) first)
  (write variable.newest-region region)
  (set rest (+ region region.words))
  (if (& (set size first) (= first 0))
    (write-cell variable.unused-buffer rest region)
    (write (+ size region.newer) region))
  (read variable.buffer-credit)
  (set rest (+ first buffers-per-region))
  (write variable.buffer-credit rest)
  (goto-if (> rest buffers-in-hand) schedule)
  (& (set hap hap.buffers) (goto schedule)))

;; Gives the next buffer that has never been used. The credit ensures that there is one.
(routine take-unused-buffer (locals buffer region end)
  (read variable.unused-buffer)
  (set buffer first)
  (set region second)
  (set end (+ region buffers-end))
  (when (= buffer end)
    (read (+ region region.newer))
    (set region first)
    (set buffer (+ first region.words)))
  (set end (+ buffer buffer.words))
  (& (write-cell variable.unused-buffer end region) (return)))

(enum shrinking finished going-on spoilt)

;; Gives back all the regions that the pool can spare. acc is how often a swap may spoil the moving of
;; a buffer before it gives up.
(byte-code shrink-buffers
  (call shrink-pool)
  (goto-if (= shrink-pool:outcome shrinking.finished) op-nil)
  (goto-if (= shrink-pool:outcome shrinking.going-on) retry)
  (& (set acc (- acc 1)) (goto-if (negative? (- acc 1)) op-nil))
  (goto retry))

;; One step towards giving back the newest region, if the pool can spare it: frees the region, or takes
;; its last used buffer out of use.
(routine shrink-pool (locals outcome credit region buffer)
  (read variable.buffer-credit)
  (set outcome shrinking.finished)
  (set credit (- first buffers-per-region))
  (return-if (<= credit buffers-in-hand))
  (read variable.newest-region)
  (set outcome shrinking.going-on)
  (& (set region first) (read variable.unused-buffer))
  (goto-if (= second region) open)
  (write variable.buffer-credit credit)
  (read region)
  (write variable.newest-region second)
  (set free-region:start region)
  (& (set free-region:end (+ region first)) (goto free-region))

  open
  (set buffer (- first buffer.words))
  (when (< buffer region)
    (read (+ region region.older))
    (set buffer (+ first buffers-end))
    (& (write-cell variable.unused-buffer buffer first) (return)))
  (read buffer)
  (goto-if (not (type? first type.free)) evacuate)
  (call unlist-buffer)
  retire
  (write variable.copy-target 0)
  (& (write variable.unused-buffer buffer) (return)))

;; Goes on copying `shrink-pool:buffer` to the first free buffer, which stays on the list until the
;; copy is complete. Whatever writes to a buffer, or takes one, sets `variable.words-copied` to 0. The
;; marker need not: a copy with too many `unscanned` bits does no harm.
(routine evacuate (locals target cursor address end)
  (read variable.free-buffers)
  (& (set target (untraced first)) (read variable.copy-target))
  (when (/= first 0)
    (goto-if (= second 0) spoilt))
  (set cursor second)
  (when (/= first target)
    (set cursor cell.words))
  (set end buffer.words)
  (goto-if (= cursor end) copied)
  (loop
    (read (+ shrink-pool:buffer cursor))
    (set address (+ target cursor))
    (write-cell address (keep first) second)
    (set cursor (+ cursor cell.words))
    (until (= cursor end))
    (until hap?))
  (& (write-cell variable.copy-target target cursor) (return))

  copied
  (read (+ shrink-pool:buffer buffer.process))
  (set find-buffer:process first)
  (& (set find-buffer:index second) (call find-buffer))
  (when (/= find-buffer:buffer shrink-pool:buffer)
    (& (write (+ shrink-pool:buffer buffer.index) (shr find-buffer:index 4)) (return)))
  (probe buffer-moved)
  (write find-buffer:place target)
  (& (read target) (call unlist-buffer))
  (read shrink-pool:buffer)
  (& (write-cell target first second) (goto shrink-pool:retire))

  spoilt
  (set shrink-pool:outcome shrinking.spoilt)
  (& (write variable.copy-target 0) (return)))
