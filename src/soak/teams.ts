/** The model of teams.tao. A worker is a coroutine that stops wherever it takes its team's lock. */

import {
  childrenOf,
  FIRST_LETTER,
  graft,
  newBranch,
  type Roll,
  rollsFrom,
  signatureOf,
  type Value,
  wander,
} from './graphs.js';

const ROOT_WIDTH = 6;
const QUEUE_LENGTH = 3;
export const GLOBAL_COUNT = 3;
const TURNS_BETWEEN_SURVEYS = 400;
const MOST_NODES = 300;

export type Steps<Result> = Generator<void, Result, void>;

export interface Worker {
  readonly team: Team;
  readonly roll: Roll;
  /** The dynamic variable `*held*`. */
  held: Value;
}

export type Routine = (worker: Worker) => Steps<Value>;

/** The arguments of `run-batch`. */
export interface Batch {
  readonly priorities: readonly number[];
  readonly rounds: number;
  readonly dice: number;
}

/** The machine did what the model could not have. */
export class ModelMismatch extends Error {
  override readonly name = 'ModelMismatch';
}

const zeros = (length: number): Value[] => new Array(length).fill(0);

export function swapQueued(queue: Value[], value: Value): Value {
  queue.push(value);
  return queue.splice(0, 1)[0];
}

export class Team {
  readonly root = newBranch(zeros(ROOT_WIDTH));
  readonly mail = zeros(QUEUE_LENGTH);
  readonly buffer = zeros(QUEUE_LENGTH);
  private readonly globals = zeros(GLOBAL_COUNT);
  private sum = 0;
  private turns = 0;

  *takeTurn(): Steps<void> {
    yield;
    if (++this.turns % TURNS_BETWEEN_SURVEYS === 0) this.survey();
  }

  observe(node: Value): Value {
    this.sum = (this.sum * 31 + signatureOf(node)) % 1000003;
    return node;
  }

  swapGlobal(value: Value, index: number): Value {
    return this.globals.splice(index, 1, value)[0];
  }

  survey(): number {
    const seen = new Map<Value, number>();
    for (let count = 0; count < QUEUE_LENGTH; count++) {
      this.visit(swapQueued(this.mail, 0), seen);
      this.visit(swapQueued(this.buffer, 0), seen);
    }
    for (let index = 0; index < GLOBAL_COUNT; index++) this.visit(this.swapGlobal(0, index), seen);
    this.visitChildren(this.root, seen);
    return this.sum;
  }

  private visit(node: Value, seen: Map<Value, number>): boolean {
    const number = typeof node === 'number' ? node : seen.get(node);
    if (number === undefined && seen.size >= MOST_NODES) return false;
    this.observe(number ?? node);
    if (number === undefined) this.visitChildren(node, seen.set(node, seen.size));
    return true;
  }

  private visitChildren(node: Value, seen: Map<Value, number>): void {
    const children = childrenOf(node);
    for (let index = 0; index < children.length; index++) {
      if (!this.visit(children[index], seen)) children[index] = 0;
    }
  }
}

function* work(worker: Worker, routines: readonly Routine[], rounds: number): Steps<void> {
  const { team, roll } = worker;
  for (let round = 0; round < rounds; round++) {
    worker.held = 0;
    const result = yield* routines[roll(routines.length)](worker);
    yield* team.takeTurn();
    graft(wander(team.root, 3, roll), team.observe(result), roll);
  }
}

/** Runs a batch, with the turns in the order of the machine's log. Gives the sums of the teams. */
export function replayBatch(
  teams: readonly Team[],
  routines: readonly Routine[],
  { priorities, rounds, dice }: Batch,
  log: string,
): number[] {
  const unfinished = new Map<number, Steps<void>>();
  priorities.forEach((_, number) => {
    const worker = { team: teams[number % teams.length], roll: rollsFrom(dice + number), held: 0 };
    const steps = work(worker, routines, rounds);
    if (!steps.next().done) unfinished.set(number, steps);
  });
  for (const letter of log) {
    const number = letter.charCodeAt(0) - FIRST_LETTER;
    const steps = unfinished.get(number);
    if (!steps) throw new ModelMismatch(`worker ${number} took more turns than in the model`);
    if (steps.next().done) unfinished.delete(number);
  }
  const [late] = unfinished.keys();
  if (late !== undefined) {
    throw new ModelMismatch(`worker ${late} took fewer turns than in the model`);
  }
  return teams.map((team) => team.survey());
}
