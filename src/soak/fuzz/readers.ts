/** Damaged text for the decoder, the assembler, the machine's reader and compiler, and the debugger. */

import { deepStrictEqual, strictEqual } from 'node:assert';
import { readdirSync } from 'node:fs';
import { assembleText } from '../../assembler/assemble.js';
import { disassemble } from '../../assembler/disassemble.js';
import { Debugger } from '../../debugger/debugger.js';
import { PlainOutput, runScript } from '../../debugger/script.js';
import { dialectJob } from '../../host/dialect.js';
import { Session } from '../../host/session.js';
import { readSource } from '../../host/sources.js';
import { EXAMPLES_FOLDER } from '../../image/shipped.js';
import { quoted } from '../../sexp/printer.js';
import { decodeSource } from '../../sexp/source-text.js';
import type { Dice } from '../dice.js';
import { SAMPLE, SMALL, TIGHT, useBareImage } from './machines.js';
import { mutateBytes, mutateText } from './mutations.js';

const CHARACTERS = [...'abc ()";\n\t\f\\é¥表あ𝛌\u00a0'];
const ENCODERS: ReadonlyArray<(text: string) => Buffer> = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(text, 'utf16le'),
  (text) => Buffer.from(text, 'utf16le').swap16(),
];
const LEGACY = [undefined, 'shift_jis', 'euc-jp', 'latin1'];

const SCRIPT = `break micro add-three if total > 4 && ( total & 1 ) == 0
watch total
continue
step 3
print total + 1 << 2
x 96
set total = 7
reverse-step 2
goto 30
backtrace
delete 1
help print`;

const FORMS = readdirSync(EXAMPLES_FOLDER)
  .filter((file) => !file.endsWith('.mc'))
  .flatMap((file) => {
    const forms = readSource(`examples/${file}`).source.match(/^\(.*(\n .*)*/gm) ?? [];
    return forms.map((text) => ({ text, dialect: file.endsWith('.tao') ? 'tao' : 'cl' }) as const);
  });

/** However it is saved, text comes back the same. Damaged, it never gains a replacement mark. */
export function decodeSavedText(dice: Dice): void {
  const text = `(a ${Array.from({ length: dice.below(40) }, () => dice.pick(CHARACTERS)).join('')}`;
  const saved = dice.pick(['', '\ufeff']) + text.replaceAll('\n', dice.pick(['\n', '\r\n', '\r']));
  const bytes = dice.pick(ENCODERS)(saved);
  strictEqual(decodeSource(bytes, 'fuzz'), text);
  const damaged = mutateBytes(dice, bytes);
  const hasMark = ENCODERS.some((encode) => damaged.includes(encode('\ufffd')));
  strictEqual(
    !hasMark && decodeSource(damaged, 'fuzz', dice.pick(LEGACY)).includes('\ufffd'),
    false,
  );
}

export function assembleDamagedSource(dice: Dice): void {
  const image = assembleText(mutateText(dice, SAMPLE.replace(/;.*/g, '')));
  const again = disassemble(image);
  try {
    deepStrictEqual(assembleText(again).store, image.store);
  } catch (error) {
    throw new Error(`the disassembly does not assemble the same: ${(error as Error).message}`);
  }
  useBareImage(image);
}

let lisp: Session | undefined;

/** One machine takes them all, and must go on working. */
export function compileDamagedLisp(dice: Dice): void {
  const { text, dialect } = dice.pick(FORMS);
  lisp ??= new Session(TIGHT);
  lisp.load(dialectJob(dialect).source);
  try {
    lisp.load(`(compile-form (read-from-string ${quoted(mutateText(dice, text))}))`);
  } catch (error) {
    // The microcode is sound, so a fault is not a refusal.
    strictEqual((error as Error).name, 'ProgramError', (error as Error).message);
    throw error;
  } finally {
    strictEqual(lisp.evaluate('(length (list 1 2))').value, '2');
  }
}

export async function runDamagedScript(dice: Dice): Promise<void> {
  const image = assembleText(SAMPLE);
  const setup = { open: () => new Session(image, SMALL), workload: { forms: [] }, fromReset: true };
  const core = new Debugger(setup, new PlainOutput({ write() {}, line() {} }));
  await core.start();
  await runScript(core, mutateText(dice, SCRIPT).split('\n'), 'fuzz');
}
