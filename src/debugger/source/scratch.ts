/**
 * Runs Lisp on a copy of the machine, which is then thrown away. The other end is
 * roms/world/tools/debugging.tao.
 */

import type { Session } from '../../host/session.js';
import { copyState } from '../../image/snapshot-file.js';
import { routineAt } from '../../image/source-map.js';
import { isAtByteCode } from '../../inspect/byte-code.js';
import { MachineView } from '../../inspect/machine-view.js';
import { currentProcess } from '../../inspect/process-table.js';
import { NO_ENTRY } from '../../machine/control-store.js';
import { MachineFault } from '../../machine/fault.js';
import { Machine } from '../../machine/machine.js';
import { writePlace } from '../../machine/place.js';
import { Scalar } from '../../machine/state.js';
import { FastEngine } from '../../translator/fast-engine.js';
import { CommandError } from '../errors.js';
import { findSymbol } from '../lookup.js';
import { type Answer, Conversation, encode, type Request } from './conversation.js';
import { needSourceMaps } from './frames.js';

const MOST_CYCLES = 300_000_000;
/** Most forms are done sooner than translating anything could pay. */
const WARM_UP_CYCLES = 1_000_000;

const STORES = /^op-(set(-(car|cdr|slot|symbol-value))?|(vector|string|element|character)-set)$/;

class Scratch {
  private readonly machine: Machine;
  private readonly view: MachineView;
  private engine: FastEngine | undefined;
  private readonly answerer: number;

  constructor(private readonly session: Session) {
    const { memory, stackWords } = session.settings;
    this.machine = new Machine(session.image.store, { memoryCells: memory, stackWords });
    this.view = new MachineView(this.machine.state, session.view.layout);
    this.answerer = findSymbol(session.view, 'system:answer-debugger') ?? 0;
  }

  ask(request: Request): Answer {
    const { machine, session } = this;
    copyState(session.machine.state, machine.state);
    machine.rewound();
    machine.accelerator = undefined;
    machine.frontEnd.stopEvents();
    const talk = new Conversation(machine, this.view, encode(session.view, request));
    machine.frontEnd.host = talk;
    try {
      this.breakIn();
      talk.hasBegun = true;
      this.runOut(talk);
    } catch (error) {
      if (!(error instanceof MachineFault || error instanceof CommandError)) throw error;
      talk.end(error.message);
    }
    return { values: talk.values, output: talk.written, problem: talk.problem };
  }

  /** A store that is under way is left undone, so that a form sees what the machine holds now. */
  private get isInStore(): boolean {
    const { machine, view, session } = this;
    const { scalars } = machine.state;
    const isPlain =
      scalars[Scalar.MicroDepth] === 0 && machine.nextAddress === scalars[Scalar.MicroPc];
    const routine = routineAt(session.image, machine.nextAddress)?.name ?? '';
    return isPlain && STORES.test(routine) && currentProcess(view)?.isRunning === true;
  }

  /** Runs to the next byte code of any process, and has the microcode call a hook in its place. */
  private breakIn(): void {
    const { machine, view, answerer } = this;
    const { state, store } = machine;
    const { labels, routines } = this.session.image.symbols;
    const { hook, argument } = routines.find(({ name }) => name === 'interpose')?.locals ?? {};
    const entry = labels['interpose-and-retry'];
    if (hook === undefined || argument === undefined || entry === undefined) {
      throw new CommandError('this microcode has no interpose-and-retry to call Lisp with');
    }
    const entries = new Set(store.opcodeEntries.filter((address) => address !== NO_ENTRY));
    const isThere = (): boolean =>
      entries.has(machine.nextAddress) &&
      isAtByteCode(view, store.opcodeEntries) &&
      Boolean(currentProcess(view)?.pid);
    state.scalars[Scalar.Halted] = 0;
    for (const limit = state.cycles + MOST_CYCLES / 10; !isThere() && !this.isInStore; ) {
      if (state.scalars[Scalar.Idle]) machine.frontEnd.raiseChannel();
      const stop = machine.step();
      if (stop !== 'limit' || state.cycles > limit) throw new CommandError('no Lisp can run here');
    }
    const { layout } = view;
    const index = answerer + layout.constant('symbol.plist');
    const hooks = layout.constant('rom-base') + layout.constant('rom.hooks');
    const [symbol, fixnum] = [layout.constant('type.symbol'), layout.constant('type.fixnum')];
    writePlace(state, { store: 'memory', index }, { data: answerer, tag: symbol });
    writePlace(state, { store: 'register', index: argument }, { data: 0, tag: fixnum });
    writePlace(state, { store: 'register', index: hook }, { data: index - hooks, tag: fixnum });
    state.scalars[Scalar.MicroPc] = entry;
  }

  private runOut(talk: Conversation): void {
    const { machine } = this;
    const start = machine.state.cycles;
    let stop = machine.run(start + WARM_UP_CYCLES);
    if (stop === 'limit') {
      this.engine ??= new FastEngine(machine);
      machine.accelerator = this.engine;
      stop = machine.run(start + MOST_CYCLES);
    }
    if (stop === 'limit') talk.end(`it did not end within ${MOST_CYCLES} cycles`);
    else talk.end(stop === 'halted' ? 'it halts the machine' : 'it waits for ever');
  }
}

const copies = new WeakMap<Session, Scratch>();

export function askCopy(session: Session, request: Request): Answer {
  needSourceMaps(session);
  const scratch = copies.get(session) ?? new Scratch(session);
  copies.set(session, scratch);
  return scratch.ask(request);
}
