/** The package on hosts that are set up in other ways. .ci/check-install installs it. */

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { PACKAGE_FOLDER } from '../src/image/shipped.js';
import { COMMAND, folder, readJson } from './cli/silent.js';

it.runIf(existsSync(join(PACKAGE_FOLDER, '.git')))('core.autocrlf changes no file', () => {
  const files = ['src/index.ts', '.ci/run', 'microcode/tight.mc', 'test/fixtures/echo-1.snap'];
  const words = ['-c', 'core.autocrlf=true', 'checkout-index', `--prefix=${folder}/`, ...files];
  execFileSync('git', words, { cwd: PACKAGE_FOLDER });
  const [copies, originals] = [folder, PACKAGE_FOLDER].map((home) =>
    files.map((file) => readFileSync(join(home, file), 'latin1').split('\r').length),
  );
  expect(copies).toEqual(originals);
});

it('the README installs from git with the flags that are tried, and that npm 12 needs', () => {
  for (const file of ['README.md', '.ci/check-install']) {
    const text = readFileSync(join(PACKAGE_FOLDER, file), 'utf8');
    expect(text).toMatch(/--install-links --allow-git=all "?git\+file:/);
  }
});

describe.runIf(process.platform === 'linux')('under ulimit -v 8000000', () => {
  const NODE = `ulimit -v 8000000; exec "${process.execPath}"`;
  const limited = (words) =>
    spawnSync('bash', ['-c', `${NODE} ${words}`], { cwd: folder, encoding: 'utf8', input: '5' });

  it('the command runs, with its streams and its exit code', () => {
    const forms = `-e '(+ (read) *n*)' -e '(quit :code 9)'`;
    const { status, stdout } = limited(
      `"${COMMAND}" run /dev/fd/3 ${forms} 3< <(echo '(defvar *n* 2)')`,
    );
    expect([status, stdout]).toEqual([9, '7\n']);
  });

  it('a comparison runs, however many threads are asked for', () => {
    const words = 'compare -e 1 --vary seed=1,2,3,4,5,6,7,8,9,10,11,12 --threads 12';
    expect(limited(`"${COMMAND}" ${words}`)).toMatchObject({ status: 0, stderr: '' });
  });

  it('Ctrl-C still leaves the results', async () => {
    const words = `run -e '(print 1)' -e '(loop)' --max-cycles 20G --json cut.json`;
    const child = spawn('bash', ['-c', `${NODE} "${COMMAND}" ${words}`], { cwd: folder });
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect((await once(child, 'close'))[0]).toBe(130);
    expect(readJson('cut.json').error).toContain('interrupted');
  });

  it('the library runs, or names the flag with which it does', () => {
    const library = JSON.stringify(join(PACKAGE_FOLDER, 'dist', 'index.js'));
    const script = `-e 'import(${library}).then(({ boot }) => console.log(boot().evaluate("7").value))'`;
    const { stdout, stderr } = limited(script);
    const [flag = ''] = /(?<=HostMemoryError: .*ulimit -v.*)--disable\S+/.exec(stderr) ?? [];
    expect(stdout || limited(`${flag} ${script}`).stdout).toBe('7\n');
  });
});
