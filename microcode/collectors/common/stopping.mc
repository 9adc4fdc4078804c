;;; When shared collector code stops. Such a routine keeps its progress in memory, gives `done` as 0
;;; if it stopped early, and goes on from there when it is called again.

(assemble-if collector-checks-haps
  (macro stop-at-hap (label) (goto-if hap? label))
  (macro stop-at-hap (label) (nop)))

(assemble-if collector-checks-haps
  (macro unless-hap (label) (goto-if (not hap?) label))
  (macro unless-hap (label) (goto label)))

;; Counts a unit of work, and stops instead if a step has done its share.
(macro spend (label)
  (assemble-when collector-has-budget
    (& (set budget (- budget 1)) (trap-if (negative? (- budget 1)) label))))
