/** What the editor looks at during one stop. Its references last until the machine moves. */

import { Handles } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Routine } from '../../image/image.js';
import { qualifiedName } from '../../inspect/atoms.js';
import { isInRom } from '../../inspect/code-map.js';
import { internedSymbols } from '../../inspect/objects.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { registerName, registersIn } from '../lookup.js';
import { deadLocalIn, isDead } from '../micro-locals.js';
import { type Variable, variablesOf } from '../source/values.js';
import { wordText } from '../stop-report.js';
import { describeFrame, type EditorFrame, lispFrames, microFrames, processOf } from './frames.js';
import type { Sources } from './sources.js';
import type { Datum } from './wishes.js';

type Shown = Pick<Variable, 'name' | 'text'> & Partial<Variable>;

interface Container {
  readonly list: () => Shown[];
  /** The frame whose locals these are. */
  readonly frame?: EditorFrame;
}

export class Inspection {
  private readonly frames = new Handles<EditorFrame>();
  private readonly containers = new Handles<Container>();

  constructor(
    private readonly core: Debugger,
    private readonly sources: Sources,
  ) {}

  forget(): void {
    this.frames.reset();
    this.containers.reset();
  }

  stackTrace(
    { threadId, startFrame = 0, levels }: DebugProtocol.StackTraceArguments,
    showsMicrocode: boolean,
  ): DebugProtocol.StackTraceResponse['body'] {
    const { core } = this;
    const lisp = lispFrames(core, processOf(core, threadId)).map((frame) => ({ lisp: frame }));
    const all = [...(showsMicrocode ? microFrames(core) : []), ...lisp];
    const stackFrames = all
      .slice(startFrame, levels ? startFrame + levels : undefined)
      .map((frame) => ({
        id: this.frames.create(frame),
        ...describeFrame(core, this.sources, frame),
      }));
    return { stackFrames, totalFrames: all.length };
  }

  scopes(frameId: number): DebugProtocol.Scope[] {
    const { core } = this;
    const frame = this.frame(frameId);
    const scope = (name: string, container: Container): DebugProtocol.Scope => ({
      name,
      presentationHint: name === 'Globals' ? undefined : name.toLowerCase(),
      variablesReference: this.containers.create(container),
      expensive: name !== 'Locals',
    });
    const locals = (): Shown[] =>
      frame.lisp
        ? core.lisp.locals(frame.lisp)
        : this.registers(frame.routine?.locals ?? {}, frame.routine);
    const registers = Object.fromEntries(registersIn(core.session.image, undefined));
    return [
      scope('Locals', { list: locals, frame }),
      ...(frame.lisp ? [scope('Globals', { list: () => this.globals() })] : []),
      scope('Registers', { list: () => this.registers(registers) }),
    ];
  }

  variables({
    variablesReference,
    start = 0,
    count,
  }: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const all = this.container(variablesReference).list();
    return all.slice(start, count ? start + count : undefined).map((variable) => {
      const { name, text, type } = variable;
      return { name, value: text, type, variablesReference: this.referenceTo(variable) };
    });
  }

  evaluate(text: string, frameId: number | undefined): DebugProtocol.EvaluateResponse['body'] {
    const { core } = this;
    if (frameId !== undefined) this.select(this.frame(frameId));
    const death = core.lisp.isForm(text)
      ? undefined
      : deadLocalIn(core.session, core.selection.scope, text);
    if (death) return { result: death, variablesReference: 0 };
    const { values, output } = core.lisp.evaluate(text);
    const result = values.map((value) => value.text).join('\n');
    const [only] = values.length === 1 ? values : [];
    if (output !== '') core.output.write('output', output);
    return { result, type: only?.type, variablesReference: only ? this.referenceTo(only) : 0 };
  }

  /** Selects the frame too. Without a container, the name is an expression. */
  datum(name: string, containerId: number | undefined, frameId?: number): Datum {
    const { core } = this;
    const container = containerId ? this.container(containerId) : undefined;
    const frame = frameId === undefined || container ? container?.frame : this.frame(frameId);
    if (frame) this.select(frame);
    const { place } = container
      ? (container.list().findLast((each) => each.name === name) ?? {})
      : core.selection.evaluate(name);
    if (!place) throw new CommandError(`${name} is not a word of the machine`);
    if (place.store === 'register')
      return { expression: `$${registerName(core.session.image, place.index)}` };
    if (!frame?.lisp || !core.lisp.localCalled(name)) {
      return { expression: place.store === 'memory' ? `[${place.index}]` : name };
    }
    const { process, index } = frame.lisp;
    return {
      expression: name,
      frame: { pid: process.pid, index, cycle: core.target.timeline.now },
    };
  }

  async assign(
    containerId: number,
    name: string,
    value: string,
  ): Promise<DebugProtocol.SetVariableResponse['body']> {
    await this.core.captured(`set ${this.datum(name, containerId).expression} = ${value}`);
    const variable = this.container(containerId)
      .list()
      .findLast((each) => each.name === name);
    return {
      value: variable?.text ?? value,
      variablesReference: variable ? this.referenceTo(variable) : 0,
    };
  }

  private select(frame: EditorFrame): void {
    const { lisp, selection } = this.core;
    selection.prefersSource = frame.lisp !== undefined;
    if (frame.lisp) lisp.select(frame.lisp);
    else selection.reset();
  }

  private frame(id: number): EditorFrame {
    const frame = this.frames.get(id);
    if (!frame) throw new CommandError(`there is no frame ${id} at this stop`);
    return frame;
  }

  private container(id: number): Container {
    const container = this.containers.get(id);
    if (!container) throw new CommandError(`there are no variables ${id} at this stop`);
    return container;
  }

  private referenceTo({ children }: Shown): number {
    return children ? this.containers.create({ list: children }) : 0;
  }

  private registers(named: Readonly<Record<string, number>>, owner?: Routine): Shown[] {
    const { session } = this.core;
    return Object.entries(named).map(([name, index]) => {
      if (isDead(session, owner, name)) return { name, text: '<dead>' };
      const place = { store: 'register', index } as const;
      return { name, text: wordText(session.view, session.view.wordAt(place)), place };
    });
  }

  /** Those that the program has made. */
  private globals(): Shown[] {
    const { session, selection } = this.core;
    const { view } = session;
    const named = internedSymbols(view).flatMap((symbol) => {
      const index = symbol + view.layout.constant('symbol.value');
      const word = view.word(index);
      if (isInRom(view, symbol) || view.is(word, 'unbound') || word.data === symbol) return [];
      return {
        name: qualifiedName(view, symbol),
        word,
        place: { store: 'memory', index } as const,
      };
    });
    return variablesOf(
      session,
      selection.process,
      named.sort((a, b) => a.name.localeCompare(b.name)),
    );
  }
}
