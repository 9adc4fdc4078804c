;;; When the collector runs: whenever no process is ready, and for a short turn after each rest. Urgent
;;; processes run during its turn too.
;;;
;;;   turn --alarm--> rest-owed --an ordinary process is resumed--> rest --alarm--> turn
;;;
;;; A rest begins only when an ordinary process is resumed, and a turn only by stopping one. So neither
;;; urgent work nor a swap can join two turns into one pause. If the alarm finds the kernel or an urgent
;;; process at work, the turn is owed until then.

;; Called as a process is resumed, if any of four bits of psw is set.
(routine note-resumption
  (call-if (bits? psw psw.sealing) choose-colour)
  (return-if (>= priority urgent-priority))
  (assume-away "A process of priority 63 is waiting for the event.")
  (when (bits? psw psw.rationing)
    (& (set shorten-chunk:end (untraced free)) (call shorten-chunk)))
  (return-if (not (bits? psw (or psw.rest-owed psw.turn-owed))))
  (read pacer.next-rest)
  (return-if (bits? psw psw.holding))
  (set alarm the-collector)
  (return-if (= current alarm))
  (set alarm cycles)
  (when (bits? psw psw.rest-owed)
    (set alarm (+ alarm first))
    (write pacer.next-rest second))
  (set psw (and-not psw (or psw.rest-owed psw.turn-owed)))
  (goto set-alarm))

;; A process was stopped by the alarm if it has not been stopped for longer than this.
(constant just-stopped 100)

(routine alarm-rang (locals process)
  (goto-if (bits? psw psw.turn) turn-over)
  (set process the-collector)
  ;; If nobody is ready, the collector is having its turn already.
  (goto-if (= current process) turn-over)
  (& (read (+ current process.status)) (goto-if (= current 0) owed))
  (goto-if (not (bits? first status.whole)) owed)
  (set process (- cycles resumed-at))
  (goto-if (u> process just-stopped) owed)
  (goto-if (< priority urgent-priority) begin-turn)
  owed
  (& (set psw (or psw psw.turn-owed)) (call cancel-alarm))
  (goto schedule)

  turn-over
  (call end-turn)
  (goto schedule))

;; A tick that comes now is charged to nobody, so that the same process goes on after the turn.
(routine begin-turn
  (set current 0)
  (& (set psw (or psw psw.turn)) (read pacer.turn))
  (set alarm (+ cycles first))
  (when (& (write pacer.turns-to-review (- second 1)) (<= second 1))
    (set psw (or psw psw.review)))
  (call set-alarm)
  (goto schedule))

(routine end-turn
  (set psw (and-not psw psw.turn))
  (return-if (not (bits? psw psw.phase)))
  (& (set psw (or psw psw.rest-owed)) (goto cancel-alarm)))

(routine stop-turns
  (write variable.hurried 0)
  (write-cell pacer.duty 0 0)
  (set psw (and-not psw (or psw.rest-owed psw.turn-owed)))
  (goto cancel-alarm))
