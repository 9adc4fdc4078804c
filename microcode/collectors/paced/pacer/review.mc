;;; The pacer's review: short steps of the scheduler, made when no urgent process is ready. In a
;;; collection it is part of a turn, and sets the collector's share. Between collections it sets the
;;; waterline. It is due when a part of what is free has been taken, and after so many turns.

(constant turns-between-reviews 32)

(routine reset-collector (locals word)
  (read variable.cells-start)
  (set word (- second first))
  (write (+ pacer.cells supply.size) word)
  (write (+ pacer.cells supply.room) word)
  (write variable.cell-waterline (shr word 3))
  (read variable.heap-start)
  (& (set word (- second first)) (write (+ pacer.memory supply.size) (- second first)))
  (write (+ pacer.memory supply.room) word)
  (set word root-work)
  (write pacer.heap-work word)
  (write-cell pacer.last-heap-work word word)
  (set word float-1)
  (write-cell pacer.survival word word)
  (write pacer.yield word)
  (write pacer.usual-yield word)
  (call choose-share)
  (call apply-urgency)
  (goto plan-turns))

;; The allocator has taken a segment, or opened or closed a chunk of an area.
(routine note-taken (locals amount area reserve total)
  words
  (read (+ pacer.memory supply.total))
  (& (set total (+ first amount)) (write (+ pacer.memory supply.total) (+ first amount)))
  (set reserve (- area table.main-area))
  (set reserve (shr reserve (- area-shift 2)))
  (goto taken)

  cells
  (& (set total (- free words-skipped)) (read (+ pacer.cells supply.total)))
  (set reserve 0)

  taken
  (call-if (not (negative? (- total second))) want-review)
  (return-if (< priority urgent-priority))
  (when (bits? psw psw.phase)
    (read pacer.reserve-weight)
    (set amount (* amount first))
    (set amount (sar amount reserve-weight-shift)))
  (read (+ reserve (+ variable.reserves reserve.taken)))
  (& (write (+ reserve (+ variable.reserves reserve.taken)) (+ first amount)) (return)))

;; Called by a running process. A review between collections is as a turn, so it waits for a rest.
(routine want-review (locals since)
  (read pacer.open-reviews)
  (write pacer.turns-to-review 0)
  (when (bits? psw psw.marking)
    (& (write pacer.open-reviews (- first 1)) (return-if (> first 1)))
    (& (set psw (or psw psw.guarding)) (return)))
  (read pacer.reviewed-at)
  (& (set since (- cycles first)) (read pacer.rest))
  (set first (+ first short-turn))
  (return-if (u< since first))
  at-once
  (write pacer.turns-to-review 0)
  (return-if (bits? psw psw.phase))
  (set psw (or psw (or psw.turn psw.review)))
  (return-if (>= priority urgent-priority))
  (& (set hap hap.preempt) (return)))

(assert (= reserve.words 4) "an area's reserve is found by a shift")

(enum step clock reserves cells cell-rate memory memory-rate stacks room foresee judge-cells judge-memory share
  urgency plan)

(routine review (locals stage)
  (account gc)
  (read pacer.stage)
  (set stage first)
  (loop
    (call do-step)
    (goto-if (= stage step.plan) done)
    (set stage (+ stage 1))
    (until hap?))
  (& (write pacer.stage stage) (goto schedule))

  done
  (set stage turns-between-reviews)
  (write pacer.turns-to-review stage)
  (set psw (and-not psw psw.review))
  (& (write-cell pacer.stage 0 0) (goto schedule))

  do-step
  (switch stage 4 steps)
  (table steps 16
    (step.clock (goto look-at-clock))
    (step.reserves (goto raise-reserves))
    (step.cells (goto look-at-cells))
    (step.cell-rate (& (set find-rate:supply pacer.cells) (goto find-rate)))
    (step.memory (goto look-at-memory))
    (step.memory-rate (& (set find-rate:supply pacer.memory) (goto find-rate)))
    (step.stacks (goto look-at-stacks))
    (step.room (goto project-room))
    (step.foresee (goto foresee))
    (step.judge-cells (& (set judge:supply pacer.cells) (goto judge)))
    (step.judge-memory (& (set judge:supply pacer.memory) (goto judge)))
    (step.share (goto choose-share))
    (step.urgency (goto apply-urgency))
    (else (goto plan-turns))))
