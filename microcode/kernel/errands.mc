;;; The kernel's own work, which has a priority as a process has, and waits for any that is more
;;; urgent. It is of three kinds: timers that are due, a queue that is woken whole, and settling who
;;; holds each lock and what priority each process has.
;;;
;;; Settling is one process in hand (priorities.mc), and then a stack of errands, for locks and for
;;; annexes. Each errand has at least the level of those under it, so the top one stands for all. Work
;;; for a process has at least its priority, so it is done before the process ends.

(routine reset-errands (locals none)
  (set errand-level -1)
  (set none -1)
  (write-cell variable.timers-level none none)
  (write variable.settling-level none)
  (& (write (+ variable.errands errand.level) none) (return)))

;; Tells the scheduler of work. A running process must then give way, by a hap or by waiting.
(macro expect-work (level)
  (set psw (or psw psw.waking))
  (when (> level errand-level)
    (set errand-level level)))

;; Gives -1 if no process is ready.
(macro most-urgent-ready (level)
  (if (& (set level (fbit-high ready-high)) (negative? (fbit-high ready-high)))
    (set level (fbit-high ready-low))
    (set level (+ level 32))))

;; Does some of the most urgent work, unless a ready process outranks it.
(routine choose-work (locals ready timers waking)
  (most-urgent-ready ready)
  (goto-if (< errand-level ready) outranked)
  (call find-settling)
  weigh
  (& (set errand-level find-settling:level) (read variable.timers-level))
  (set timers first)
  (set waking second)
  (when (> timers errand-level)
    (set errand-level timers))
  (when (> waking errand-level)
    (set errand-level waking))
  (when (negative? errand-level)
    (& (set psw (and-not psw psw.waking)) (goto schedule)))
  (goto-if (< errand-level ready) outranked)
  (goto-if hap? schedule)
  (goto-if (= errand-level timers) serve-timers)
  (goto-if (= errand-level waking) wake-next)
  (loop
    (call settle)
    (goto-if hap? schedule)
    (call find-settling)
    (while (= find-settling:level errand-level)))
  (most-urgent-ready ready)
  (goto weigh)

  outranked
  (goto-if hap? schedule)
  (goto-if (bits? psw psw.turn) schedule:turn)
  (goto schedule:mutator))

;; Gives the level of the settling that there is to do, or -1; and what to settle: a process, or if
;; that is 0 an errand.
(routine find-settling (locals level process errand)
  (read variable.errands)
  (set errand first)
  (read (+ errand errand.level))
  (& (set level first) (read variable.settling))
  (set process first)
  (return-if (<= second level))
  (& (set level second) (return)))

;; Takes one step of what `find-settling` found.
(routine settle
  (& (set settle-priority:process find-settling:process)
     (goto-if (/= find-settling:process 0) settle-priority))
  (read (+ find-settling:errand errand.progress))
  (when (type? first type.fixnum)
    (& (set settle-lock:lock (- find-settling:errand lock.errand)) (goto settle-lock)))
  (& (set settle-alerts:annex (- find-settling:errand annex.errand)) (goto settle-alerts)))

;; Puts an errand on top, at a level or at the higher one that it has already.
(routine post-errand (locals errand level next)
  (read errand)
  (unless (= first 0)
    (& (set drop-errand:errand errand) (call drop-errand:linked))
    (read (+ errand errand.level))
    (when (> first level)
      (set level first)))
  (read variable.errands)
  (set next first)
  (read (+ next errand.level))
  (when (> first level)
    (set level first))
  (write-cell errand next variable.errands)
  (expect-work level)
  (write (+ errand errand.level) level)
  (write (+ next queue.previous) errand)
  (& (write variable.errands errand) (return)))

(routine drop-errand (locals errand)
  (read errand)
  (return-if (= first 0))
  ;; Takes its link in `first` and `second`.
  linked
  (write errand 0)
  (set errand second)
  (write (+ errand queue.next) first)
  (set errand first)
  (& (write (+ errand queue.previous) second) (return)))

;; Has the scheduler look for something more urgent, and then runs the byte code again.
(routine give-way-and-retry
  (& (set hap hap.preempt) (goto retry)))

;; Takes a priority. Does the settling of that level and above at once, for a process that outranks it
;; and wants to see the result.
(byte-code catch-up
  (call find-settling)
  (& (goto-if (>= find-settling:level acc) behind) (dispatch))
  behind
  (goto-if hap? retry)
  (call settle)
  (goto give-way-and-retry))
