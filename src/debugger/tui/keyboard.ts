/** Turns what the terminal sends into keys, pasted text, and the mouse's clicks and turns. */

import { emitKeypressEvents, type Key as NodeKey } from 'node:readline';
import { PassThrough, type Readable } from 'node:stream';

export interface Key {
  /** Such as `up`, `f5`, `C-c` or `S-tab`. */
  readonly name: string;
  /** What it types, if anything. */
  readonly text: string | undefined;
  /** Whether the terminal has said that it was pasted. */
  readonly isPasted?: boolean;
  /** Whether more came along with it, as from a terminal that does not mark its pastes. */
  readonly isInBurst?: boolean;
}

export interface Mouse {
  readonly action: 'click' | 'up' | 'down';
  readonly column: number;
  readonly row: number;
}

export interface Hands {
  key(key: Key): void;
  mouse(mouse: Mouse): void;
}

/** Turn bracketed paste, and reports of the mouse's buttons in the SGR form, on and off. */
export const MODES_ON = '\x1b[?2004h\x1b[?1000h\x1b[?1006h';
export const MODES_OFF = '\x1b[?1006l\x1b[?1000l\x1b[?2004l';

const ESCAPE = '\x1b';
/** The marks of a paste, a report of the mouse in either form, and a tab. */
const SPECIAL = new RegExp(`(${ESCAPE}\\[(?:20[01]~|<\\d+;\\d+;\\d+[mM]|M.{3})|\\t)`);
const UNFINISHED = new RegExp(`${ESCAPE}(?:\\[(?:20?[01]?|<[\\d;]*)?)?$`);
/** After this long, an escape that nothing has followed is the key. */
const ESCAPE_MILLISECONDS = 50;
const BUTTONS: Readonly<Record<number, Mouse['action']>> = { 0: 'click', 64: 'up', 65: 'down' };
const OLD_MOUSE_BASE = 32;

export class Keyboard {
  /** Node decodes the keys that are written to this. */
  private readonly decoder = new PassThrough();
  private unfinished = '';
  private timer: NodeJS.Timeout | undefined;
  private isPasting = false;
  private followsReturn = false;
  private readonly listener = (text: string): void => this.receive(text);

  constructor(
    private readonly input: Readable,
    private readonly hands: Hands,
  ) {
    emitKeypressEvents(this.decoder);
    this.decoder.on('keypress', (text, key) => this.press(text, key));
    input.setEncoding('utf8').on('data', this.listener);
  }

  close(): void {
    clearTimeout(this.timer);
    this.input.off('data', this.listener).pause();
  }

  private receive(arrived: string): void {
    clearTimeout(this.timer);
    const text = this.unfinished + arrived;
    this.unfinished = UNFINISHED.exec(text)?.[0] ?? '';
    const parts = text.slice(0, text.length - this.unfinished.length).split(SPECIAL);
    const whole = parts.filter((part) => part !== '');
    for (const [index, part] of whole.entries()) this.take(part, index < whole.length - 1);
    if (this.unfinished !== ESCAPE || this.isPasting) return;
    this.timer = setTimeout(() => {
      this.unfinished = '';
      this.hands.key({ name: 'escape', text: undefined });
    }, ESCAPE_MILLISECONDS);
  }

  private take(part: string, isInBurst: boolean): void {
    const sequence = part.startsWith(ESCAPE) && SPECIAL.test(part) ? part.slice(2) : '';
    if (/^20[01]~/.test(sequence)) this.isPasting = sequence === '200~';
    else if (this.isPasting) this.paste(part);
    else if (sequence !== '') this.point(sequence);
    else if (part === '\t') this.hands.key({ name: 'tab', text: undefined, isInBurst });
    else if (!part.endsWith(ESCAPE)) this.decoder.emit('data', part);
    else {
      this.take(part.slice(0, -1), isInBurst);
      this.hands.key({ name: 'escape', text: undefined });
    }
  }

  private paste(text: string): void {
    for (const piece of text.split(/(\r|\n)/)) {
      if (piece === '\r' || piece === '\n') this.endLine(piece, true);
      else if (piece !== '') {
        this.followsReturn = false;
        this.hands.key({ name: '', text: piece.replace(/(?!\t)\p{Cc}/gu, ''), isPasted: true });
      }
    }
  }

  private point(report: string): void {
    const [button, column, row] = report.startsWith('<')
      ? (report.match(/\d+/g) ?? []).map(Number)
      : [...report.slice(1)].map((each) => each.charCodeAt(0) - OLD_MOUSE_BASE);
    const action = report.startsWith('<') && report.endsWith('m') ? undefined : BUTTONS[button];
    if (action) this.hands.mouse({ action, column: column - 1, row: row - 1 });
  }

  /** A return and a line feed together are one Enter. */
  private endLine(ending: string, isPasted: boolean): void {
    const isSecondHalf = ending === '\n' && this.followsReturn;
    this.followsReturn = ending === '\r';
    if (!isSecondHalf) this.hands.key({ name: 'enter', text: undefined, isPasted });
  }

  private press(text: string | undefined, { name = '', ctrl, meta, shift }: NodeKey): void {
    if (text === '\r' || text === '\n') {
      this.endLine(text, false);
      return;
    }
    this.followsReturn = false;
    const types = text !== undefined && !ctrl && !meta && !/\p{Cc}/u.test(text);
    const prefix = `${ctrl ? 'C-' : ''}${meta ? 'M-' : ''}${shift ? 'S-' : ''}`;
    this.hands.key({ name: prefix + name, text: types ? text : undefined });
  }
}
