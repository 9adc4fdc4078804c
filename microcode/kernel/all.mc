;;; The microkernel. docs/kernel.md is its manual.
;;;
;;; It has no stack, and keeps nothing in locals across a hap check: a long job is a series of short
;;; steps, each of which leaves the tables whole and goes back to `schedule`. The kernel holds
;;; processes by untraced addresses, which is safe because the process table is a root.

(include "queues.mc")
(include "switch.mc")
(include "scheduler.mc")
(include "clock.mc")
(include "events.mc")
(include "waiting.mc")
(include "processes.mc")
(include "chores.mc")
(include "priorities.mc")
(include "interrupts.mc")
(include "holding.mc")
(include "mailboxes.mc")
(include "semaphores.mc")
(include "lockers.mc")
(include "bounded-buffers.mc")
(include "eventboxes.mc")
(include "stacks/blocks.mc")
(include "stacks/buffers.mc")
(include "stacks/pool.mc")
(include "stacks/extent.mc")
(include "stacks/residence.mc")
(include "stacks/recency.mc")
(include "stacks/collisions.mc")
(include "stacks/pinning.mc")
(assemble-when preemptible-swaps
  (include "stacks/parting.mc"))
(include "stacks/swap.mc")
(include "stacks/transfer.mc")
(include "stacks/access.mc")
