/** Logs microinstructions or calls to a file: each once, however often the machine passes it. */

import { appendFileSync } from 'node:fs';
import type { Session } from '../host/session.js';
import { sourceLineAt } from '../image/source-map.js';
import { backtrace } from '../inspect/backtrace.js';
import { currentProcess } from '../inspect/process-table.js';
import { causeOf, FileError } from '../sexp/files.js';
import { releaseOutput } from '../sexp/ledger.js';
import { descriptorNamed } from '../sexp/paths.js';
import { microPlace } from './lookup.js';
import { startOutput } from './output-files.js';
import { callText } from './panels/backtrace.js';
import { type Armed, atCalls } from './stops/triggers.js';
import { plain } from './text.js';

export const TRACE_KINDS = ['micro', 'calls', 'all-calls'] as const;
export type TraceKind = (typeof TRACE_KINDS)[number];

const LINES_PER_WRITE = 4096;

export class Tracer {
  /** All that begins before this cycle has been logged. */
  unseenFrom = 0;
  count = 0;
  /** Why the trace has ended early. */
  failure: FileError | undefined;

  private lines: string[] = [];
  private armed: Armed | undefined;

  constructor(
    readonly kind: TraceKind,
    readonly path: string,
  ) {
    const columns = kind === 'micro' ? 'address, routine, source' : 'process, call';
    startOutput(path, `# cycle, ${columns}\n`);
  }

  /** From the present cycle of this machine on. */
  follow(session: Session): void {
    this.armed?.disarm();
    this.unseenFrom = session.machine.state.cycles;
    this.armed = this.kind === 'micro' ? this.followSteps(session) : this.followCalls(session);
  }

  /** The machine has been changed, or has started again. */
  branchAt(cycle: number): void {
    if (cycle < this.unseenFrom) this.lines.push(`# a new future starts at cycle ${cycle}`);
    this.unseenFrom = cycle;
  }

  flush(): void {
    const { path, lines } = this;
    this.lines = [];
    if (lines.length === 0 || this.failure) return;
    try {
      appendFileSync(descriptorNamed(path) ?? path, `${lines.join('\n')}\n`);
    } catch (error) {
      this.failure = new FileError(path, `cannot be written: ${causeOf(error)}`);
    }
  }

  close(): void {
    this.armed?.disarm();
    this.flush();
    releaseOutput(this.path);
  }

  private log(cycle: number, text: string): void {
    this.unseenFrom = cycle + 1;
    this.count++;
    if (this.lines.push(`${cycle}\t${text}`) >= LINES_PER_WRITE) this.flush();
  }

  private followSteps({ machine, image }: Session): Armed {
    const texts: string[] = [];
    const describe = (address: number): string => {
      const source = sourceLineAt(image, address);
      const written = `${source?.file}:${source?.line}: ${source?.text.trim()}`;
      return `${address}\t${microPlace(image, address)}\t${written}`;
    };
    const afterStep = (address: number, cycle: number): void => {
      texts[address] ??= describe(address);
      if (cycle >= this.unseenFrom) this.log(cycle, texts[address]);
    };
    return { disarm: machine.observer.watch({ afterStep }) };
  }

  private followCalls(session: Session): Armed {
    const { view, image } = session;
    const romEnd = image.rom ? image.rom.address + image.rom.words.length / 2 : 0;
    const least = this.kind === 'calls' ? romEnd : 0;
    const guard = [{ operand: view.layout.register('fn'), least, most: view.state.memoryWords }];
    return atCalls(
      session,
      undefined,
      guard,
    )(session, ({ cycle }) => {
      if (cycle < this.unseenFrom || view.register('fn').data < least) return;
      const process = currentProcess(view);
      const call = process && backtrace(view, process).next().value;
      if (call) this.log(cycle, `${process.pid}\t${plain(callText(view, call))}`);
    });
  }
}
