;;; `-D stress=1`: an image that does its worst to the programs it runs. The timer strikes at random,
;;; so that in time a process is switched at every hap check; a collection is always on; and garbage
;;; is overwritten, so that a pointer to it cannot go on working.

(routine seed-stress (locals seed)
  (set seed (in port.seed))
  (set seed (* seed 1000003))
  (& (write variable.stress-random (or seed 1)) (return)))

;; A xorshift generator.
(routine next-random (locals bits shifted)
  (read variable.stress-random)
  (set shifted (shl first 13))
  (set bits (xor first shifted))
  (set shifted (shr bits 17))
  (set bits (xor bits shifted))
  (set shifted (shl bits 5))
  (set bits (xor bits shifted))
  (& (write variable.stress-random bits) (return)))

;; Most delays are short. Some are long, so that work that starts again after a hap gets done.
(routine shorten-at-random (locals delay random)
  (call next-random)
  (set random (shr next-random:bits 22))
  (unless (bits? next-random:bits 7)
    (set random (shr next-random:bits 18)))
  (return-if (>= random delay))
  (& (set delay random) (return)))

;; The timer has struck before the tick.
(routine disturb (locals choice)
  (call next-random)
  (set choice (shr next-random:bits 30))
  (when (bits? psw psw.turn)
    (goto-if (bits? choice 1) schedule)
    (assemble-when collector-takes-turns
      (assemble-if collector-is-paced (call end-turn) (set hap hap.turn-over)))
    (goto schedule))
  (& (read (+ current process.status)) (goto-if (= current 0) schedule))
  (goto-if (bits? first status.collector) schedule)
  (set serve-tick:status first)
  (goto-if (/= choice 0) serve-tick:rotate)
  (assemble-when collector-takes-turns
    (assemble-if collector-is-paced
      (goto-if (bits? psw psw.phase) begin-turn)
      (call-if (bits? psw psw.phase) begin-turn)))
  ;; One that nothing can interrupt must leave the program some time.
  (assemble-when (not collector-checks-haps)
    (goto-if (bits? next-random:bits 127) schedule))
  (& (set want-collection:level variable.free-cells) (call want-collection))
  (goto schedule))

(constant most-poisoned-words 32)

;; Overwrites the start of a dead object, but for the header, which the sweeper still needs.
(routine poison-object (locals object size word)
  (when (> size most-poisoned-words)
    (set size most-poisoned-words))
  (set word (as type.poison object))
  (loop
    (assemble-when collector-checks-haps
      (limit (/ most-poisoned-words 2)))
    (return-if (= size 2))
    (set size (- size 2))
    (set object (+ object 2))
    (write-cell object word word)))
