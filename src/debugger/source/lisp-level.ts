/** The program as its author knows it: frames, lines, variables and forms. An editor uses this. */

import type { Session } from '../../host/session.js';
import { isAtByteCode } from '../../inspect/byte-code.js';
import { briefText } from '../../inspect/fisheye.js';
import { type Local, localsOf } from '../../inspect/locals.js';
import type { ProcessView } from '../../inspect/processes.js';
import type { Debugger } from '../debugger.js';
import { CommandError } from '../errors.js';
import { evaluateForm, isLispForm } from './forms.js';
import { type Frame, framesOf, hasSourceMaps, userFrame } from './frames.js';
import { printWords, type Variable, variablesOf, variablesOfFrame } from './values.js';

/** The values whose brief text says less than the listener's. */
const OPAQUE = /#<(structure|object|hash-table|array)[@ ]|#S\(/;

export interface Evaluation {
  /** One for an expression, and any number for a form, whose values have no children. */
  readonly values: readonly Variable[];
  /** What a form wrote to the console of its copy of the machine. */
  readonly output: string;
}

export type LineStep = 'into' | 'over' | 'out';

const STEP_COMMANDS: Readonly<Record<LineStep, string>> = {
  into: 'stepl',
  over: 'nextl',
  out: 'finish',
};

export class LispLevel {
  constructor(private readonly core: Debugger) {}

  /** False for a bare microprogram, and for an image or snapshot of release 0.1. */
  get hasSource(): boolean {
    return hasSourceMaps(this.session);
  }

  /** Whether the machine stands between two byte codes, where every frame is whole. */
  get isBetweenByteCodes(): boolean {
    const { view, image } = this.session;
    return view.hasProcesses && isAtByteCode(view, image.store.opcodeEntries);
  }

  /** Innermost first. A caller that folds the system's frames away leaves out `isSystem`. */
  frames(process: ProcessView | undefined = this.core.selection.process, most = Infinity): Frame[] {
    const frames: Frame[] = [];
    for (const frame of process ? framesOf(this.session, process) : []) {
      if (frames.push(frame) >= most) break;
    }
    return frames;
  }

  get selectedFrame(): Frame | undefined {
    const { process, frame } = this.core.selection;
    return this.frames(process, frame + 1)[frame];
  }

  /** The selected frame or, if that is the ROM's, the nearest of the program's beyond it. */
  get sourceFrame(): Frame | undefined {
    const { process, frame } = this.core.selection;
    return process && this.hasSource ? userFrame(this.session, process, frame) : undefined;
  }

  /** Whether the selected frame's line says where the machine is better than the microcode's does. */
  get isAtSource(): boolean {
    const { prefersSource, frame } = this.core.selection;
    return prefersSource && this.isBetweenByteCodes && this.sourceFrame?.index === frame;
  }

  selectSourceFrame(): void {
    const { process } = this.core.selection;
    const frame = process && userFrame(this.session, process);
    if (frame) this.select(frame);
  }

  /** Expressions, forms, `watch` and the steps then work in this frame, until the machine moves. */
  select({ process, index }: Frame): void {
    this.core.selection.choose(process);
    this.core.selection.frame = index;
  }

  /** Outermost first, printed as the listener would. */
  locals(frame: Frame | undefined = this.selectedFrame): Variable[] {
    return frame ? variablesOfFrame(this.session, frame) : [];
  }

  /** The selected call's variable, if a name means that here. */
  localCalled(name: string): Local | undefined {
    const { selection } = this.core;
    const { process, call } = selection;
    const locals = process && call ? localsOf(this.session.view, process, call) : [];
    const local = locals.find((each) => each.name === name || each.name === name.toLowerCase());
    const { place } = local ? selection.evaluate(name) : {};
    return place?.store === local?.place.store && place?.index === local?.place.index
      ? local
      : undefined;
  }

  isForm(text: string): boolean {
    return isLispForm(this.session, this.core.selection.scope, text);
  }

  /** An expression or a Lisp form, in the selected frame. The machine is left as it was. */
  evaluate(text: string): Evaluation {
    const { session } = this;
    const { selection } = this.core;
    if (!this.isForm(text)) {
      const { word, place } = selection.evaluate(text);
      const values = variablesOf(session, selection.process, [{ name: text, word, place }]);
      return { values, output: '' };
    }
    const { values, output } = evaluateForm(session, selection.scope, text);
    const variables = values.map((value) => {
      const type = session.view.layout.nameOf('type', value.word.type) ?? 'word';
      return { ...value, name: text, type, place: undefined, children: undefined };
    });
    return { values: variables, output };
  }

  /** The listener's text, where that says more than the brief one. */
  fullText(word: Variable['word']): string | undefined {
    const { session } = this;
    if (!this.hasSource || !OPAQUE.test(briefText(session.view, word))) return undefined;
    return printWords(session, this.core.selection.process, [word])[0];
  }

  /** In the selected process and frame. `core.lastStop` then says why it ended. */
  async step(how: LineStep, isBackward = false): Promise<void> {
    if (!this.hasSource) throw new CommandError('this image keeps no lines of Lisp');
    this.core.selection.prefersSource = true;
    await this.core.execute(`${isBackward ? 'reverse-' : ''}${STEP_COMMANDS[how]}`);
  }

  private get session(): Session {
    return this.core.session;
  }
}
