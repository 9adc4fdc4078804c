import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { encodeImage } from '../../src/image/image-file.js';
import { shippedImagePath } from '../../src/image/shipped.js';
import { silent, writeFile } from './silent.js';

const FAULTY = '(routine reset (locals address)\n  (set address -5)\n  (read address)\n  (halt))';
const damaged = readFileSync(shippedImagePath('tight'));
damaged[damaged.length >> 1] ^= 1;

writeFile('damaged.img', damaged);
writeFile('faulty.img', encodeImage(assembleText(FAULTY, { name: 'faulty.mc' })));
writeFile('syntax.mc', '(routine reset\n  (halt)');
writeFile('syntax.tao', '(defun fine () 1)\n  (list 1))');
writeFile('error.tao', '(defun inner (x) (1+ (car x)))\n(defun outer () (1+ (inner 5)))');
writeFile('latin.tao', Buffer.from('(princ "caf\xe9")', 'latin1'));

const IN_BACKGROUND = "(block (task (make-process 30) (make-chore #'car '(5))) (sleep-ms 1))";
const DEADLOCK = '(let (((_ port) ..(make-mailbox))) (receive-mail port))';
const BOTTOMLESS = '(defun down (n) (1+ (down n))) (down 0)';
const HOARD = '(let ((all ())) (loop (push 0 all)))';
const FAULT_REPORT =
  /outside main memory\nfaulty.mc:3:3.*\n {2}\(read address\)\n.*\n.*faulty.mc:2.*\n>/;

it.each([
  ['a syntax error in TAO', ['run', 'syntax.tao'], 1, /syntax.tao:2:11: /],
  ['a mistyped command', ['latncy'], 2, /neither a file nor a command .*latency/],
  ['a syntax error in microcode', ['asm', 'syntax.mc', '-o', 'x.img'], 1, /syntax.mc:1:1: /],
  [
    'an uncaught error',
    ['run', 'error.tao', '-e', '(outer)'],
    1,
    /not a list\n {2}in inner at error.tao:1\n {2}in outer at error.tao:2/,
  ],
  ['an error in the background', ['run', '-e', IN_BACKGROUND], 1, /5 is not a list/],
  ['a deadlock', ['latency', '-e', DEADLOCK], 1, /deadlock/],
  ['endless recursion', ['run', '-e', BOTTOMLESS], 1, /stack overflow/],
  ['a full heap', ['run', '-e', HOARD, '--cells', '32K'], 1, /out of memory/],
  ['an unknown flag', ['run', '--fast'], 2, /unknown option '--fast'/],
  ['a bad size', ['run', '-e', '1', '--cells', 'lots'], 2, /--cells.*whole number/],
  ['a bad time', ['latency', '-e', '1', '--period', '0ms'], 2, /--period.*too small/],
  ['too little memory', ['run', '-e', '1', '--memory', '1M'], 2, /too small/],
  ['nothing to run', ['run'], 2, /nothing to run/],
  ['nothing to measure', ['latency', 'error.tao'], 2, /needs a form/],
  ['a missing file', ['run', 'absent.tao'], 2, /absent.tao: .*no such file/],
  ['a file that is not UTF-8', ['run', 'latin.tao'], 2, /latin.tao:1:12: .*not valid UTF-8/],
  ['nowhere to write', ['run', '-e', '1', '--json', 'no/x.json'], 2, /x.json: cannot be written/],
  ['a damaged image', ['run', '-e', '1', '--microcode', 'damaged.img'], 2, /damaged.img: /],
  ['a form for a bare image', ['run', '-e', '1', '--microcode', 'faulty.img'], 2, /no boot ROM/],
  ['an audit of a bare image', ['run', '--audit', '--microcode', 'faulty.img'], 2, /be audited/],
  ['a machine fault', ['run', '--microcode', 'faulty.img'], 3, FAULT_REPORT],
  ['the cycle limit', ['run', '-e', '(loop)', '--max-cycles', '1M'], 3, /limit of 1048576 cycles/],
])('explains %s', async (_, words, expectedCode, message) => {
  const { code, stderr } = await silent(...words);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\.js:\d|emulator itself/);
  expect(code).toBe(expectedCode);
});
