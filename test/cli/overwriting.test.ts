/** No output replaces an input or another output. */

import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DEFAULT_ROM_PATH, shippedImagePath } from '../../src/image/shipped.js';
import { COMMAND, folder, readJson, readText, writeFile } from './silent.js';

const FILES = {
  'v.tao': '(defun v () 1)',
  'empty.tao': '',
  'notes.txt': 'notes',
  'a.mc': '(include "b.mc")',
  'b.mc': '(routine reset (halt))',
  'save.script': 'save ./save.script',
  'shard.json': readFileSync(
    new URL('../fixtures/release-0.1/stored/merged.json', import.meta.url),
  ),
  'my.img': readFileSync(shippedImagePath('tight')),
  'my.rom': readFileSync(DEFAULT_ROM_PATH),
};
for (const [name, contents] of Object.entries(FILES)) writeFile(name, contents);
mkdirSync(join(folder, 'deep/er'), { recursive: true });
symlinkSync('v.tao', join(folder, 'soft'));
symlinkSync('new', join(folder, 'dangling'));
symlinkSync('deep/er', join(folder, 'tunnel'));
linkSync(join(folder, 'v.tao'), join(folder, 'hard'));

function shell(command) {
  const script = `silent() { "${process.execPath}" "${COMMAND}" "$@"; }; ${command}`;
  return spawnSync('bash', ['-c', script], { cwd: folder, encoding: 'utf8' });
}

it.each([
  'silent run v.tao -e 1 --json v.tao',
  'silent run v.tao -e 1 --trace tunnel/../../v.tao',
  'silent run soft -e 1 --profile "$PWD/v.tao"',
  'silent latency v.tao -e 1 --hdr-log hard',
  'silent run -e 1 --microcode my.img --html my.img',
  `silent run -e '(load "v")' --json soft`,
  `silent run -e '(ignore-errors (open "notes.txt"))' --json notes.txt`,
  `silent run -e '(close (open "new" :direction :output))' --writable . --json new`,
  `silent run -e '(read-line)' --json notes.txt <notes.txt`,
  'silent run -e 1 --json notes.txt >>notes.txt',
  'silent run -e 1 --json new --svg dangling',
  'silent run -e 1 --json deep/new --svg tunnel/../new',
  'silent compare v.tao -e 1 --csv soft',
  `silent compare -e '(load "v.tao")' --csv hard`,
  'silent compare --merge shard.json --json ./shard.json',
  'silent races v.tao -e 1 --handler v --json hard',
  'silent bound my.img --json ./my.img',
  'silent asm a.mc --no-rom -o b.mc',
  'silent asm a.mc --no-rom -o new --listing ./new',
  'silent asm tight --rom my.rom -o my.rom',
  'echo save soft | silent debug v.tao -e 1',
  'echo save empty.tao | silent debug empty.tao -e 1',
  'echo save my.img | silent debug -e 1 --microcode my.img',
  'echo save notes.txt | silent debug -e 1',
  'silent debug -e 1 --script save.script',
])('%s is refused', (command) => {
  const { status, stderr } = shell(command);
  expect(stderr).toMatch(/would overwrite|named for two outputs|is not a snapshot/);
  expect(status).toBe(2);
  const changed = Object.keys(FILES).filter(
    (name) => !readFileSync(join(folder, name)).equals(Buffer.from(FILES[name])),
  );
  expect([changed, existsSync(join(folder, 'new'))]).toEqual([[], false]);
});

it('a snapshot may replace the one that it came from, but a result may not', () => {
  const saves =
    'echo save s | silent debug -e 7; printf "step\\nsave s" | silent debug --restore s';
  expect(shell(`set -e; touch s; ${saves}`).status).toBe(0);
  expect(shell('silent run --restore s --json s').status).toBe(2);
  expect(shell('silent run --restore s').stdout).toBe('7\n');
});

it('devices are exempt, and so are the results of an earlier run', () => {
  writeFile('old.json', 'old');
  const outputs = '--json /dev/stdout --trace /dev/null --hdr-log /dev/null >printed';
  const commands = `set -e; silent run -e 41 ${outputs}; silent run -e 42 --json old.json`;
  expect(shell(commands).status).toBe(0);
  expect(readText('printed')).toMatch(/^41\n\{.*"value": "41"/s);
  expect(readJson('old.json').forms[0].value).toBe('42');
});
