/**
 * Checks every `(limit n)` as the machine runs. Tallies, which cost the fast engine little, count
 * the passes and the hap checks. A listener compares them, if it can only once as a loop is left.
 */

import { mayCheckHap, testsHap } from '../../assembler/bounds/knowledge.js';
import { exitsOf } from '../../assembler/flow.js';
import type { Image } from '../../image/image.js';
import { sourceLineAt } from '../../image/source-map.js';
import { Sequence } from '../../machine/codes.js';
import type { Microinstruction } from '../../machine/fields.js';
import type { Machine } from '../../machine/machine.js';
import { TALLY_COUNT } from '../../machine/observer.js';
import { AuditFailure } from './auditor.js';

/** The rest of the observer's tallies are left to other tools. */
const MOST_TALLIED_LOOPS = TALLY_COUNT / 2;

type Program = readonly Microinstruction[];
/** Starts counting the passes through some addresses, and gives a function that reads the count. */
type Tally = (addresses: readonly number[]) => () => number;

/** Where a microinstruction goes, if it does nothing but jump. */
function jumpsOf(program: Program, address: number): number[] | undefined {
  const instruction = program[address];
  if (!instruction || mayCheckHap(instruction)) return undefined;
  if (instruction.sequence !== Sequence.Jump && instruction.sequence !== Sequence.Trap) {
    return undefined;
  }
  const { next, jumps } = exitsOf(instruction, address);
  return next ? [address + 1, ...jumps] : [...jumps];
}

function reachedByJumps(program: Program, from: number): Set<number> {
  const reached = new Set(jumpsOf(program, from));
  for (const address of reached) for (const to of jumpsOf(program, address) ?? []) reached.add(to);
  return reached;
}

/** Whether every way on from an address meets a hap check, with no call or return before it. */
function isCheckedEachPass(program: Program, head: number): boolean {
  const reached = reachedByJumps(program, head);
  const isSafe = (address: number): boolean =>
    jumpsOf(program, address) !== undefined || !program[address] || testsHap(program[address]);
  return !reached.has(head) && [head, ...reached].every(isSafe);
}

/** The addresses just outside a loop of plain jumps; nothing if the head is in no such loop. */
function exitsOfLoop(program: Program, head: number): number[] | undefined {
  const body = [...reachedByJumps(program, head)].filter((address) =>
    reachedByJumps(program, address).has(head),
  );
  if (body.length === 0) return undefined;
  const targets = new Set(body.flatMap((address) => jumpsOf(program, address) ?? []));
  return [...targets].filter((address) => !body.includes(address));
}

export class LimitAuditor {
  private readonly hapChecks: () => number;
  /** One for each tallied loop. */
  private readonly settlers: Array<() => void> = [];
  /** Each forgets something that was learnt from the past. */
  private readonly resets: Array<() => void> = [];

  constructor(
    private readonly machine: Machine,
    private readonly image: Image,
    tally: Tally,
  ) {
    const { program, observer } = machine;
    const limits = image.symbols.loopLimits.filter(
      ({ address }) => !isCheckedEachPass(program, address),
    );
    const checks = [...program.keys()].filter((address) => mayCheckHap(program[address]));
    this.hapChecks = tally(limits.length > 0 ? checks : []);
    for (const { address, limit } of limits) {
      const addPasses = this.counterFor(address, limit);
      const exits = this.settlers.length < MOST_TALLIED_LOOPS && exitsOfLoop(program, address);
      if (!exits) {
        observer.listenAt(
          address,
          this.notInReplay(() => addPasses(1)),
        );
        continue;
      }
      const passes = tally([address]);
      let settled = 0;
      const settle = this.notInReplay(() => {
        const unsettled = passes() - settled;
        settled += unsettled;
        if (unsettled > 0) addPasses(unsettled);
      });
      this.resets.push(() => {
        settled = passes();
      });
      for (const exit of exits) observer.listenAt(exit, settle);
      this.settlers.push(settle);
    }
  }

  /** Catches a loop that has not been left, and perhaps never will be. */
  checkRunningLoops(): void {
    for (const settle of this.settlers) settle();
  }

  /** For a machine whose past is not the one that has been audited. */
  startAfresh(): void {
    for (const reset of this.resets) reset();
  }

  /** A machine that is taken back over time already audited is not audited again. */
  private notInReplay(check: () => void): () => void {
    const { state } = this.machine;
    let lastCycle = -1;
    this.resets.push(() => {
      lastCycle = state.cycles - 1;
    });
    return () => {
      if (state.cycles <= lastCycle) return;
      lastCycle = state.cycles;
      check();
    };
  }

  /** Gives a function that takes passes made since the latest hap check. */
  private counterFor(address: number, limit: number): (passes: number) => void {
    let section = -1;
    let count = 0;
    this.resets.push(() => {
      count = 0;
    });
    return (passes) => {
      count = passes + (this.hapChecks() === section ? count : 0);
      section = this.hapChecks();
      // Reset, which comes before the first hap check, is no section.
      if (count <= limit || section === 0) return;
      const source = sourceLineAt(this.image, address);
      throw new AuditFailure(
        `audit failed at cycle ${this.machine.state.cycles}: ${source?.file}:${source?.line} ` +
          `has (limit ${limit}), but ran ${count} times with no hap check`,
      );
    };
  }
}
