/** The host's end of the job protocol in microcode/layout/ports.mc. It only passes characters. */

import type { Layout } from '../inspect/layout.js';
import { ProgramError } from './errors.js';
import { characterOf, withCharacter } from './terminal.js';

/** For one job. The host keeps them, so no program may make it keep more and more. */
const MAX_REPLY_CHARACTERS = 16 * 2 ** 20;
const MAX_VALUES = 65_536;

export interface Job {
  readonly kind: 'load' | 'evaluate' | 'repeat';
  /** What messages call the source. */
  readonly name: string;
  readonly source: string;
}

/** The texts that code in the machine may have come from. Replaced, never changed. */
export interface Texts {
  /** By the numbers of the files. */
  readonly files: readonly string[];
  /** How many jobs have evaluated forms, and the latest of them. */
  readonly formCount: number;
  readonly forms: readonly Job[];
}

export const NO_TEXTS: Texts = { files: [], formCount: 0, forms: [] };
const MOST_FORMS_KEPT = 64;
/** Where a character is due, this plus the number of a file stands for its name. */
const FIRST_FILE_CODE = 0x200000;

/** How far the machine has come with a job. Plain data, so that a checkpoint can copy it. */
export interface Exchange {
  readonly job: Job;
  stage: 'offered' | 'name' | 'source' | 'done' | 'failed';
  /** Where the next character lies in the name or the source. */
  position: number;
  /** What has come through the reply port since the last signal that used it. */
  reply: string;
  readonly values: string[];
}

export class JobChannel {
  exchange: Exchange | undefined;
  /** The top level found no job when it last asked, and waits for the channel to be raised. */
  topLevelWaits = false;
  /** By the numbers that the machine holds. It is replaced, never changed. */
  fileNames: readonly string[] = [];
  texts: Texts = NO_TEXTS;

  private charactersInValues = 0;

  constructor(private readonly layout: Layout) {}

  get isBusy(): boolean {
    const stage = this.exchange?.stage;
    return stage !== undefined && stage !== 'done' && stage !== 'failed';
  }

  offer(job: Job): void {
    this.charactersInValues = 0;
    this.exchange = { job, stage: 'offered', position: 0, reply: '', values: [] };
  }

  /** Goes back to an earlier stage. */
  resume(exchange: Exchange | undefined): void {
    this.exchange = exchange;
    this.charactersInValues = exchange?.values.reduce((sum, { length }) => sum + length, 0) ?? 0;
  }

  /** Answers `port.job`. */
  takeJob(): number {
    const { exchange } = this;
    this.topLevelWaits = exchange?.stage !== 'offered';
    if (!exchange || this.topLevelWaits) return this.layout.constant('job.none');
    exchange.stage = 'name';
    if (exchange.job.kind === 'evaluate') {
      const { files, formCount, forms } = this.texts;
      const latest = [...forms.slice(1 - MOST_FORMS_KEPT), exchange.job];
      this.texts = { files, formCount: formCount + 1, forms: latest };
    }
    return this.layout.constant(`job.${exchange.job.kind}`);
  }

  /** Answers `port.job-file`. */
  takeFileNumber(): number {
    const { exchange } = this;
    if (exchange?.stage === 'name') {
      this.fileNames = [...this.fileNames, exchange.job.name];
      this.texts = { ...this.texts, files: [...this.texts.files, exchange.job.source] };
      Object.assign(exchange, { stage: 'source', position: 0 });
    }
    return this.fileNames.length - 1;
  }

  /** Answers `port.job-text`. */
  nextCharacter(): number {
    const { exchange } = this;
    if (exchange?.stage === 'name' || exchange?.stage === 'source') {
      const code = exchange.job[exchange.stage].codePointAt(exchange.position);
      if (code !== undefined) {
        exchange.position += characterOf(code).length;
        return code;
      }
      if (exchange.stage === 'name') exchange.position = 0;
      exchange.stage = 'source';
    }
    return this.layout.constant('end-of-text');
  }

  /** Passes on a character, or those of the name that the code stands for. */
  spell(code: number, put: (code: number) => void): void {
    if (code < FIRST_FILE_CODE || code - FIRST_FILE_CODE >= this.fileNames.length) put(code);
    else for (const each of this.fileNames[code - FIRST_FILE_CODE]) put(each.codePointAt(0) ?? 0);
  }

  /** Takes a character from `port.reply`. */
  addToReply(code: number): void {
    const { exchange } = this;
    if (!exchange) return;
    if (this.charactersInValues + exchange.reply.length >= MAX_REPLY_CHARACTERS) {
      throw new ProgramError(`a result prints as more than ${MAX_REPLY_CHARACTERS} characters`);
    }
    exchange.reply = withCharacter(exchange.reply, code);
  }

  takeReply(): string {
    const { exchange } = this;
    if (!exchange) return '';
    const { reply } = exchange;
    exchange.reply = '';
    return reply;
  }

  endValue(): void {
    this.charactersInValues += this.exchange?.reply.length ?? 0;
    if ((this.exchange?.values.push(this.takeReply()) ?? 0) > MAX_VALUES) {
      throw new ProgramError(`a form gives more than ${MAX_VALUES} values`);
    }
  }

  endJob(stage: 'done' | 'failed'): void {
    if (this.exchange) this.exchange.stage = stage;
  }
}
