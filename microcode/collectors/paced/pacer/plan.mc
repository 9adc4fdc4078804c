;;; From the demand to the lengths of a turn and a rest. A millisecond is a whole number of turns and
;;; rests, so that any window of that length, wherever it starts, holds the same share.

(constant millisecond 33333)
(constant percent 333)

;; The collector takes no less and no more of the time than this.
(constant least-percent 5)
(constant most-budget (* 94 percent))

;; Of each millisecond's budget, so much is left for the ticks and for turns that end late: a part for
;; the whole, and a part for each turn.
(constant margin-cycles 600)
(constant turn-margin-cycles 100)

;; The longest turns, and what the switches into and out of one add to the time on the alarm.
(constant short-turn 2000)
(constant long-turn 5000)
(constant switch-cycles 260)

;; The part of the budget that goes to the collector's work, with short turns and with long ones.
(constant float-short-efficiency #x3f400000)      ; 0.75
(constant float-long-efficiency #x3f600000)       ; 0.875

;; Above the promised share the urgency is 1, and from 30% it goes up by one with each of these steps.
(constant urgency-step (* 15 percent))

;; Longer turns lose less to switching, so they come before a greater share: once short ones would have
;; less than an eighth to spare, and until they would have a quarter.
(routine choose-share (locals demand promised budget pressed urgency)
  (read pacer.demand)
  (& (set demand first) (read pacer.yield))
  (set demand (f/ demand first))
  (read variable.utilisation)
  (set promised (- 100 first))
  (raise-to promised least-percent)
  (set promised (* promised percent))
  (set budget-for:efficiency float-short-efficiency)
  (call budget-for)
  (read pacer.pressed)
  (set budget (shr promised 3))
  (when (/= first 0)
    (set budget (shr promised 2)))
  (set budget (- promised budget))
  (set pressed 0)
  (when (> budget-for:budget budget)
    (set pressed 1)
    (set budget-for:efficiency float-long-efficiency)
    (call budget-for))
  (write pacer.pressed pressed)
  (write pacer.promised promised)
  (set budget budget-for:budget)
  (raise-to budget promised)
  (& (write pacer.budget budget) (return)))

;; The cycles of a millisecond that meet `choose-share:demand`.
(routine budget-for (locals efficiency budget whole)
  (set efficiency (f+ efficiency choose-share:demand))
  (set budget (f/ choose-share:demand efficiency))
  (set whole float-millisecond)
  (set budget (f* budget whole))
  (set budget (from-float budget))
  (return))

(constant float-millisecond #x47023500)

(routine apply-urgency (locals budget least urgency)
  (read pacer.budget)
  (& (set budget first) (read variable.stalled))
  (& (set least first) (read variable.hurried))
  (unless (zero? (or least first))
    (set budget most-budget))
  (read variable.least-urgency)
  (when (/= first 0)
    (set least (+ first 2))
    (set least (* least urgency-step))
    (raise-to budget least))
  (set least most-budget)
  (lower-to budget least)
  (write pacer.budget budget)
  (read pacer.promised)
  (set urgency (- budget (+ (* 30 percent) 1)))
  (set urgency (/ urgency urgency-step))
  (set urgency (+ urgency 1))
  (raise-to urgency 1)
  (lower-to urgency 3)
  (when (<= budget first)
    (set urgency 0))
  (write variable.urgency urgency)
  (& (set weigh-reserves:budget budget) (goto weigh-reserves)))

;; When the number of turns changes, one rest is as long as all those of a millisecond, so that a window
;; with turns of both kinds holds no more than any other.
(routine plan-turns (locals budget longest count turn rest efficiency)
  (read pacer.budget)
  (& (set budget first) (read variable.stack-passes))
  (& (set count first) (read pacer.pressed))
  (set longest short-turn)
  (set efficiency float-short-efficiency)
  (when (>= count passes-in-short-turns)
    (set first 1))
  (when (/= first 0)
    (set longest long-turn)
    (set efficiency float-long-efficiency))
  (set count (+ budget longest))
  (set count (- count 1))
  (set count (/ count longest))
  (set turn (- budget margin-cycles))
  (set longest (- millisecond turn))
  (set turn (/ turn count))
  (set rest (/ longest count))
  (set rest (+ rest turn-margin-cycles))
  (set turn (- turn (+ switch-cycles turn-margin-cycles)))
  (write pacer.turn turn)
  (write pacer.rest rest)
  (write pacer.turn-count count)
  (when (/= second count)
    (write pacer.next-rest longest))
  (set budget (to-float budget))
  (set longest float-millisecond)
  (set budget (f/ budget longest))
  (set efficiency (f* efficiency budget))
  (unless (bits? psw psw.phase)
    (set budget 0)
    (set efficiency 0))
  (& (write-cell pacer.duty budget efficiency) (return)))
