/** Standard input and files: ports whose answers come from outside, so are kept for a replay. */

import type { Layout } from '../inspect/layout.js';
import type { Host } from '../machine/front-end.js';
import { ConsoleInput } from './console-input.js';
import { ProgramError } from './errors.js';
import { FilePorts, type NameOfFile } from './file-ports.js';
import { type FileAccess, Sandbox } from './sandbox.js';

/** Enough for the largest file, and few enough for the host to keep. */
const MAX_ANSWERS = 70 * 2 ** 20;

export class StreamPorts implements Host {
  readonly console: ConsoleInput;
  readonly files: FilePorts;

  private answersImitated = 0;
  private readonly answers: number[] = [];
  private recorded: readonly number[] | undefined;
  private readonly inputPort: number;
  private readonly newFilePort: number;
  private readonly firstFilePort: number;

  constructor(layout: Layout, access: FileAccess | undefined, nameOf: NameOfFile) {
    const port = (name: string): number => (layout.has(name) ? layout.constant(name) : Infinity);
    this.inputPort = port('port.input');
    this.newFilePort = port('port.new-file');
    this.firstFilePort = port('port.first-file');
    this.console = new ConsoleInput(layout);
    this.files = new FilePorts(layout, new Sandbox(access), this.firstFilePort, nameOf);
  }

  /** Whoever takes the machine back in time sets this back too. */
  get answersGiven(): number {
    return this.recorded ? this.answersImitated : this.answers.length;
  }

  set answersGiven(count: number) {
    if (this.recorded) this.answersImitated = count;
    else this.answers.length = count;
  }

  /** From now on, answers as the other did, and touches no file. */
  imitate(other: StreamPorts): void {
    this.recorded = other.answers;
  }

  input(port: number): number | undefined {
    if (port !== this.inputPort && port !== this.newFilePort && port < this.firstFilePort) return;
    if (this.recorded) return this.recorded[this.answersImitated++];
    const answer = this.answer(port);
    this.answers.push(answer);
    return answer;
  }

  output(port: number, value: number): boolean {
    if (port < this.firstFilePort) return false;
    if (!this.recorded) this.files.output(port, value);
    return true;
  }

  private answer(port: number): number {
    if (this.answers.length >= MAX_ANSWERS) {
      throw new ProgramError(`the program has read more than ${MAX_ANSWERS} characters`);
    }
    if (port === this.inputPort) return this.console.next();
    return port === this.newFilePort ? this.files.newPort() : this.files.input(port);
  }
}
