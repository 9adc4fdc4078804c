;;; The collector's processes. They run microcode rather than byte code, have a ready queue of their
;;; own, and are dormant, with no stack, whenever they have nothing to do. They are not in the
;;; process table, so nothing on their stacks is a root.

(macro collector-process (which)
  (+ table.collectors (* which process.words)))

;; Being always clobbered, they are never entered in the table of those that are.
(constant collector-flags (or status.collector status.clobbered status.fresh))

;; Makes one of them ready, unless it is.
(routine start-collector (locals process status)
  (read (+ process process.status))
  (return-if (bits? first status.state))
  (set status collector-flags)
  (set status (or status (or collector-priority (shl state.ready status.state.shift))))
  (write-cell (+ process process.status) status 0)
  (& (set open-stack:process process) (call open-stack))
  (set enqueue-last:queue variable.collectors)
  (& (set enqueue-last:process process) (goto enqueue-last)))

(routine end-collector
  (& (set dequeue:process current) (call dequeue))
  (call put-to-rest)
  (& (set current 0) (goto schedule)))

(assemble-if collector-checks-haps
  (macro pause-at-hap () (call-if hap? pause))
  (macro pause-at-hap () (nop)))

;; Calls a routine that may stop early until it is done.
(macro finish (routine done)
  (loop
    (pause-at-hap)
    (call routine)
    (until (/= done 0))))
