/**
 * Stands between the machine and its host. In the present it records all that passes; in the past
 * it plays that back, so the host sees each port access once.
 */

import type { InputMark } from '../../host/console-input.js';
import { type HostState, hostStateOf, restoreHostState } from '../../host/host-state.js';
import type { Session } from '../../host/session.js';
import type { Host } from '../../machine/front-end.js';

/** Something that happened to the program, and that a run stops for or tells of. */
export interface Notice {
  /** A job is done; the program or the audit failed; the machine can go no further. */
  readonly kind: 'finished' | 'failure' | 'blocked';
  readonly text: string;
  readonly values?: readonly string[];
  /** Of a finished job: whether others wait. */
  readonly hasSequel?: boolean;
  /** Whether the program has stopped for a line of input. */
  readonly wantsInput?: boolean;
  /** Of an audit: the address of the word that holds what was lost. */
  readonly slot?: number | undefined;
}

interface Entry {
  readonly cycle: number;
  /** What a port answered. An entry without one came between two microinstructions. */
  readonly answer: number | undefined;
  /** What was done to the machine. */
  readonly effects: ReadonlyArray<() => void> | undefined;
  readonly notice: Notice | undefined;
  /** As it was afterwards. */
  readonly host: HostState;
  readonly input: InputMark;
}

export class Tape implements Host {
  /** How many entries the machine has passed, since the start. */
  position = 0;

  private entries: Entry[] = [];
  /** The position of the first entry that is kept, and the host as it was before that. */
  private start = 0;
  private hostAtStart: HostState;
  private inputAtStart: InputMark;
  private effects: Array<() => void> | undefined;
  private readonly host: Host;

  constructor(
    private readonly session: Session,
    /** Called after each access that reaches the host. */
    private readonly afterAccess: () => void,
  ) {
    const { frontEnd } = session.machine;
    this.host = frontEnd.host;
    this.hostAtStart = hostStateOf(session);
    this.inputAtStart = session.ports.streams.console.mark;
    frontEnd.host = this;
  }

  get length(): number {
    return this.entries.length;
  }

  get hostState(): HostState {
    return this.entries[this.position - this.start - 1]?.host ?? this.hostAtStart;
  }

  /** Puts the host back as it was at this position. */
  restoreHost(): void {
    const { session, entries, position, start } = this;
    restoreHostState(session, this.hostState);
    session.ports.streams.console.mark = entries[position - start - 1]?.input ?? this.inputAtStart;
  }

  /** The cycle of the next entry that comes between microinstructions, if that is by `limit`. */
  nextPause(limit: number): number {
    const { entries } = this;
    for (let index = this.position - this.start; entries[index]?.cycle <= limit; index++) {
      if (entries[index].answer === undefined) return entries[index].cycle;
    }
    return limit;
  }

  input(port: number): number | undefined {
    return this.access(() => this.host.input(port));
  }

  output(port: number, value: number): boolean {
    return this.access(() => (this.host.output(port, value) ? 0 : undefined)) !== undefined;
  }

  eventsTaken(raisedAt: number, count: number): void {
    this.host.eventsTaken?.(raisedAt, count);
  }

  /** Records what the host does between two microinstructions. */
  act(action: () => void, notice?: Notice): void {
    this.witnessing(action);
    this.record(undefined, notice);
  }

  /** Records a change that is made to the machine directly. */
  edit(change: () => void): void {
    change();
    this.effects = [change];
    this.record(undefined);
  }

  /** Plays what is due before the next microinstruction, and gives its notices. */
  playPauses(): Notice[] {
    const notices: Notice[] = [];
    const { cycles } = this.session.machine.state;
    for (
      let next = this.next;
      next?.cycle === cycles && next.answer === undefined;
      next = this.next
    ) {
      this.play(next);
      if (next.notice) notices.push(next.notice);
    }
    return notices;
  }

  /** Forgets what the machine has yet to pass. */
  cutOff(): void {
    this.entries.length = this.position - this.start;
  }

  forgetBefore(position: number): void {
    this.hostAtStart = this.entries[position - this.start - 1]?.host ?? this.hostAtStart;
    this.inputAtStart = this.entries[position - this.start - 1]?.input ?? this.inputAtStart;
    this.entries = this.entries.slice(position - this.start);
    this.start = position;
  }

  private get next(): Entry | undefined {
    return this.entries[this.position - this.start];
  }

  private access(ask: () => number | undefined): number | undefined {
    const { next } = this;
    if (next) return this.play(next);
    const answer = this.witnessing(ask);
    if (answer !== undefined) this.record(answer);
    this.afterAccess();
    return answer;
  }

  private play({ effects, answer }: Entry): number | undefined {
    this.position++;
    for (const effect of effects ?? []) effect();
    return answer;
  }

  private witnessing<Result>(action: () => Result): Result {
    const { frontEnd } = this.session.machine;
    this.effects = undefined;
    frontEnd.witness = (again) => {
      this.effects = [...(this.effects ?? []), again];
    };
    try {
      return action();
    } finally {
      frontEnd.witness = undefined;
    }
  }

  private record(answer: number | undefined, notice?: Notice): void {
    const { session, effects } = this;
    const host = hostStateOf(session);
    const input = session.ports.streams.console.mark;
    this.entries.push({
      cycle: session.machine.state.cycles,
      answer,
      effects,
      notice,
      host,
      input,
    });
    this.position++;
  }
}
