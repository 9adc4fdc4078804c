/** What the host keeps for a machine is bounded, whatever the microcode asks of it. */

import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { Session } from '../../src/host/session.js';
import { Measurement } from '../../src/measure/measurement.js';
import { readSourceFile } from '../../src/sexp/source-text.js';
import { COMMAND, folder, writeFile } from '../cli/silent.js';
import { tight } from '../host/images.js';

const { constants } = tight.symbols;
const FILE_PORT = constants['port.first-file'];

function forEver(access) {
  const session = new Session(tight, { files: { folder } });
  session.submit({ kind: 'evaluate', name: '', source: '' });
  return () => {
    for (let count = 0; count < 2 ** 27; count++) access(session.ports, count);
  };
}

function shell(script) {
  return spawnSync('bash', ['-c', script, process.execPath, COMMAND], {
    cwd: folder,
    encoding: 'utf8',
  });
}

it('stops a reply without end', () => {
  const reply = (ports, count) => {
    // Getting this far takes seconds.
    if (count === 0) ports.channel.exchange.reply = 'a'.repeat(2 ** 24 - 9);
    ports.output(constants['port.reply'], 65);
  };
  expect(forEver(reply)).toThrow('more than 16777216 characters');
});

it('stops reading without end', () => {
  const read = (ports, count) => {
    if (count === 0) ports.streams.answers.length = 70 * 2 ** 20 - 9;
    ports.input(constants['port.input']);
  };
  expect(forEver(read)).toThrow('has read more than');
});

it('does not wait for ever on a machine that sleeps in the middle of a job', () => {
  const source = `(constant port.errand 99) (enum errand none)
    (routine reset (locals errand) (set errand (in port.errand)) (loop (idle)))`;
  const image = { ...assembleText(source), rom: { address: 0, words: Int32Array.of(0, 0) } };
  expect(() => new Session(image).evaluate('1')).toThrow('deadlock');
  expect(() => new Measurement(new Session(image), { forms: ['1'] }).complete()).toThrow(
    'deadlock',
  );
});

it('stops values without end', () => {
  const value = (ports) => ports.output(constants['port.signal'], constants['signal.value']);
  expect(forEver(value)).toThrow('more than 65536 values');
});

it('stops files that are opened without end', () => {
  expect(forEver((ports, count) => ports.output(FILE_PORT + count, 65))).toThrow('1000 files');
  writeFile('A', Buffer.alloc(2 ** 24, 'a'));
  const open = (ports, count) => {
    for (const word of [65, -constants['file-request.read']]) ports.output(FILE_PORT + count, word);
  };
  expect(forEver(open)).toThrow('the open files hold more than');
});

it('refuses a source that is too large, from a file or from an endless pipe', () => {
  writeFile('huge.tao', '');
  truncateSync(join(folder, 'huge.tao'), 64 * 2 ** 20 + 1);
  expect(() => readSourceFile(join(folder, 'huge.tao'))).toThrow('larger than 64 MB');
  expect(shell('"$0" "$1" run <(yes)').stderr).toMatch('larger than 64 MB');
});

it('keeps the old file when a write fails half way', () => {
  writeFile('old.img', 'old');
  const { status, stderr } = shell(
    'ulimit -f 1; "$0" "$1" asm examples/bare.mc --no-rom -o old.img',
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('old.img: cannot be written')]);
  expect(readFileSync(join(folder, 'old.img'), 'utf8')).toBe('old');
  expect(readdirSync(folder).filter((file) => file.startsWith('old'))).toEqual(['old.img']);
});
