/**
 * Runs the `sh` blocks of the README and docs/, each page in an empty folder. A command that is
 * meant to fail ends in a comment such as `# exits with 1`. A run stops at a cycle limit, and the
 * long measurements and analyses, which have tests of their own, are only parsed.
 */

import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { createProgram } from '../../src/cli/program.js';
import { PACKAGE_FOLDER } from '../../src/image/shipped.js';
import { COMMAND, manifest } from '../cli/silent.js';

const HAS_OWN_TEST = 'docs/tutorial.md';
const ONLY_PARSED = 'docs/figures.md';
const MOST_CYCLES = '3M';
/** For each of the many machines of a comparison. */
const MOST_CYCLES_OF_MANY = '90K';
const OTHER_NPM_COMMANDS = ['install', 'ci', 'pack', 'link', 'uninstall'];

/** Every command is noted in $NOTES. Only `silent` is run: the rest would build or install. */
const PRELUDE = `
set -e -o pipefail
note() { printf '%s\\0' "$@" $'\\1' >>"$NOTES"; }
for tool in npm git cd; do eval "$tool() { note $tool \\"\\$@\\"; }"; done
npx() { if [[ $1 == silent ]]; then "$@"; else note npx "$@"; fi; }
parallel() { local item; while read -r item; do eval "\${*//'{}'/$item}"; done; }
silent() {
  note silent "$@"
  local status=0 limit=()
  if [[ $PAGE == ${ONLY_PARSED} || -n $SWEEP || $1 =~ ^(paper|bound)$ ]]; then
    cat >/dev/null # or what feeds it would meet a closed pipe
    return "\${EXPECTED:-0}"
  fi
  if [[ $1 =~ ^(run|latency|compare)$ && $* != *--max-cycles* && -z $EXPECTED ]]; then
    limit=(--max-cycles ${MOST_CYCLES} --engine reference)
    if [[ $1 == compare ]]; then limit=(--max-cycles ${MOST_CYCLES_OF_MANY}); fi
  fi
  "$NODE" "$SILENT" "$@" "\${limit[@]}" 2>"$NOTES.errors" || status=$?
  if [[ -n $limit ]] && grep -q 'limit of .* cycles' "$NOTES.errors"; then
    grep -v 'limit of .* cycles' "$NOTES.errors" | grep -qE 'failed|error' || return 0
  fi
  if [[ $status != 0 ]]; then echo "silent $*" | cat - "$NOTES.errors" >&2; fi
  return $status
}
`;

function withExpectedFailures(script) {
  const command = /^((?:.*(?:\\|\|)\n)*.*?) +#.*\bexits with (\d+).*$/gm;
  return script.replace(command, 'EXPECTED=$2; $1 && exit 99 || test $? = $2; EXPECTED=');
}

function scriptOf(page) {
  const blocks = readFileSync(join(PACKAGE_FOLDER, page), 'utf8').matchAll(/^```sh\n(.*?)^```/gms);
  // A sweep through `parallel` is a long measurement too.
  const marked = (block) => `SWEEP=${block.includes('| parallel ') ? 1 : ''}\n${block}`;
  return [...blocks].map(([, block]) => marked(block)).join('');
}

/** Gives the words of each command that the script came to. */
function run(page, script) {
  const cwd = mkdtempSync(join(tmpdir(), 'silent-docs-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const NOTES = join(cwd, '.notes');
  const env = { ...process.env, NOTES, PAGE: page, NODE: process.execPath, SILENT: COMMAND };
  const options = { cwd, env, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] } as const;
  const { status, stderr } = spawnSync('bash', ['-c', PRELUDE + script], options);
  expect(status, stderr).toBe(0);
  const notes = readFileSync(NOTES, 'utf8').split('\0\x01\0').slice(0, -1);
  return notes.map((note) => note.split('\0'));
}

function parse(words) {
  const program = createProgram();
  for (const command of [program, ...program.commands]) {
    command.configureOutput({ writeOut() {}, writeErr() {} });
  }
  for (const command of program.commands) command.action(() => {});
  try {
    program.parse(words, { from: 'user' });
  } catch (error) {
    // Help and the version end by throwing too.
    if (error.exitCode !== 0) throw new Error(`silent ${words.join(' ')}: ${error.message}`);
  }
}

function check([tool, ...words]) {
  const shipped = words.filter((word) => /^(examples|microcode|test)\//.test(word));
  for (const path of shipped) {
    const exists = ['', '.test.ts'].some((end) => existsSync(join(PACKAGE_FOLDER, path + end)));
    expect(exists, path).toBe(true);
  }
  if (tool === 'silent') parse(words);
  if (tool !== 'npm' || OTHER_NPM_COMMANDS.includes(words[0])) return;
  const script = words.find((word) => word !== 'run' && !word.startsWith('-'));
  expect(Object.keys(manifest.scripts)).toContain(script);
}

const docs = readdirSync(join(PACKAGE_FOLDER, 'docs')).map((file) => `docs/${file}`);
const pages = [...readdirSync(PACKAGE_FOLDER), ...docs].filter(
  (page) => page.endsWith('.md') && page !== HAS_OWN_TEST && scriptOf(page) !== '',
);

it.each(pages)('the commands of %s work', (page) => {
  run(page, withExpectedFailures(scriptOf(page))).forEach(check);
});

it('the help of every command has an example, which is a sound command line', () => {
  const program = createProgram();
  for (const command of [program, ...program.commands]) {
    let help = '';
    const writeOut = (text) => {
      help += text;
    };
    command.configureOutput({ writeOut }).outputHelp();
    const [, examples] = help.split(/^Examples?:\n/m);
    expect(examples, command.name()).toContain('silent');
    run(ONLY_PARSED, examples.split('\n\n')[0]).forEach(check);
  }
});

it('notices a wrong command', () => {
  expect(() => run('README.md', `silent run -e '(car 1)'`)).toThrow('not a list');
  expect(() => run('README.md', withExpectedFailures('silent -V  # exits with 1'))).toThrow();
  expect(() => run(ONLY_PARSED, 'silent run --fast').forEach(check)).toThrow('unknown option');
  expect(() => run(ONLY_PARSED, 'npm run fast').forEach(check)).toThrow('fast');
});
