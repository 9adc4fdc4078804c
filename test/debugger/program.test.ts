import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folder, readText, silent, start, writeFile } from '../cli/silent.js';
import { debug, setupOf } from './rig.js';

const SMALL = ['--cells', '32K', '--max-cycles', '100M'];
const digit = (code) => `(routine reset (locals digit)
  (set digit ${code})
  (out port.first-host digit)
  (halt))`;

function script(lines, ...words) {
  writeFile('commands.txt', lines.join('\n'));
  return silent('debug', ...words, '--script', 'commands.txt');
}

describe('abort', () => {
  const source = `(defvar *cleaned* 0)
    (defun mark () 1)
    (defun guarded (thunk) (loop (ignore-errors (unwind-protect (progn (mark) (funcall thunk)) (incf *cleaned*)))))
    (defun spin () (loop))
    (defmacro endless () (guarded #'spin))
    (defun beside (priority thunk) (task (make-process priority) (make-chore #'spin ())) (funcall thunk))`;

  it.each([
    "(guarded #'spin)",
    '(endless)',
    '(guarded (lambda () (sleep-ms 50)))',
    "(guarded #'read-line)",
    '(guarded (lambda () (beside 5 (lambda () (receive-mail (nth-value 1 (make-mailbox)))))))',
    "(guarded (lambda () (beside 40 #'spin)))",
  ])('abandons %s, and history passes through it', async (form) => {
    const input = { text: '', isOpen: true };
    const { run, value, hash, cycle } = await debug({ source, forms: [form, '(+ 3 4)'], input });
    await run('tbreak mark', 'c', 'goto +100000');
    expect(await run('abort')).toMatch(/The form is abandoned.*before \(\+ 3 4\)/s);
    expect(await value('*cleaned*')).toBe('1');
    const [end, state] = [cycle(), hash()];
    await run('goto 0', `goto ${end}`);
    expect(hash()).toBe(state);
    await expect(run('abort')).rejects.toThrow('no form is running');
    expect(await run('c')).toMatch(/^7\n/);
  });

  it('at an error, lets that end the form', async () => {
    const { run } = await debug({ source, forms: ['(car 5)', '7'] });
    expect(await run('catch uncaught', 'c', 'abort')).toMatch(/^error: 5 is not a list/);
    expect(await run('c')).toMatch(/^7\n/);
  });

  it('spares the next form, however late it comes', async () => {
    const { run, cycle } = await debug({ source, forms: ['(mark)', '(+ 3 4)'] });
    await run('tbreak mark', 'c', 'tbreak %next-job', 'c');
    const end = cycle();
    for (let back = 30; back < 400; back += 37) {
      await run(`goto ${end - back}`);
      await run('abort').catch(({ message }) => expect(message).toBe('no form is running'));
      expect(await run('c'), `${back} cycles before the end`).toMatch(/^7\n/m);
    }
  });

  it('gives up on a form that takes no interrupts', async () => {
    const { run } = await debug({ source, forms: ['(without-interrupt (mark) (spin))'] });
    expect(await run('tbreak mark', 'c', 'abort')).toContain('the form takes no interrupts');
  });
});

describe('input', () => {
  const source = '(defun ask () (read-line () () :end))';
  const forms = ['(list (ask) (ask) (ask))'];

  it('is typed while the program waits, kept by replay, and replaced in the past', async () => {
    const { run, hash } = await debug({ source, forms, input: { text: 'one\n', isOpen: true } });
    expect(await run('c')).toContain('the program waits for input');
    expect(await run('input 二', 'c', 'eof', 'c')).toMatch(/^\("one" "二" :end\)/);
    const end = hash();
    expect(await run('goto 0', 'c')).toMatch(/^\("one" "二" :end\)/);
    expect(hash()).toBe(end);
    await run('tbreak ask', 'goto 0', 'c', 'input " b"', 'input c');
    expect(await run('c')).toMatch(/^\("one" " b" "c"\)/);
  });

  it('comes from --input, and is otherwise at its end in a script', async () => {
    writeFile('ask.tao', source);
    writeFile('lines.txt', 'a\nb');
    const words = ['ask.tao', '-e', ...forms, ...SMALL];
    const { stdout } = await script(['c', 'run'], ...words, '--input', 'lines.txt');
    expect(stdout.match(/\("a" "b" :end\)/g)).toHaveLength(2);
    expect((await script(['c'], ...words)).stdout).toContain('(:end :end :end)');
  });
});

describe('files', () => {
  const program = (k) =>
    `(defun f (n) (* n ${k}))\n(f 1)\n(defun g (n) (+ (f n) (f n)))\n(defvar *x* 0)`;
  const words = ['p.tao', '-e', '(g 5)', ...SMALL];
  writeFile('p.tao', program(2));

  it('run reads them again, with the same breakpoints, even while they load', async () => {
    const { core, run } = await debug({ source: program(2), forms: ['(g 5)'] });
    core.setup.reload = async () => setupOf({ source: program(3), forms: ['(g 5)'] });
    await run('break f if n == 5', 'watch *x*', 'tbreak f if n == 1');
    expect(await run('delete 2', 'run')).toMatch(/Temporary breakpoint 3.*\(n=1\)/s);
    expect(await run('watch 4096', 'ignore 1 1', 'run')).toMatch(/^Breakpoint 1.*\(n=5\)/s);
    expect(await run('breakpoints')).toMatch(/^Breakpoint 1 .*\nWatchpoint 4 .*\n$/);
    expect(await run('c')).toMatch(/^30\n/);
  });

  it('run assembles again, and keeps the old machine if that fails', async () => {
    writeFile('digit.mc', digit(49));
    const { child, ended } = start('debug', '--microcode', 'digit.mc');
    child.stdin.write('c\n');
    await new Promise((resolve) =>
      child.stdout.on('data', (text) => text.includes('halted with') && resolve()),
    );
    writeFile('digit.mc', digit(50));
    child.stdin.end('run\n');
    expect((await ended).stdout).toMatch(/^1$.*^2$/ms);
  });

  it('saved breakpoints come back through source and -x', async () => {
    const setting = [
      'b f if n == 5',
      'ignore 1 1',
      'commands',
      'p n',
      'end',
      'awatch *x*',
      'disable 2',
    ];
    const first = await script([...setting, 'save breakpoints kept', 'breakpoints'], ...words);
    const list = first.stdout.split('in kept.\n')[1];
    expect(list).toContain('Watchpoint 2 is disabled on reads and stores of *x*');
    const second = await script(['breakpoints', 'c'], ...words, '-x', 'kept');
    expect(second.stdout).toContain(list);
    expect(second.stdout).toMatch(/\nn = 5\n$/);
    writeFile('self', 'source self');
    expect((await script(['source self'], ...words)).stderr).toContain('nested more than');
    expect((await script(['b f', 'commands', 'p n'], ...words)).stderr).toContain('has no end');
  });

  it('a trace logs each call and microinstruction once', async () => {
    const again = ['c', 'goto 0', 'goto end', 'trace off'];
    await script(
      [
        'trace calls calls.log',
        ...again,
        'goto -1000',
        'trace micro steps.log',
        'step 50',
        'rs 20',
        'step 25',
      ],
      ...words,
    );
    expect(readText('calls.log').match(/\t[fg] .*/g)).toEqual([
      '\tg (n=5)',
      '\tf (n=5)',
      '\tf (n=5)',
    ]);
    const cycles = readText('steps.log').match(/^\d+/gm).map(Number);
    expect(cycles).toHaveLength(55);
    expect(cycles).toEqual([...new Set(cycles)].sort((a, b) => a - b));
  });

  it.each([
    ['trace calls ./p.tao'],
    ['trace micro commands.txt'],
    ['trace micro lines.txt'],
    ['b f', 'save breakpoints p.tao'],
    ['b f', 'trace calls log', 'save breakpoints log'],
    ['save state', 'trace calls state'],
  ])('no output replaces an input: %s %s', async (...lines) => {
    writeFile('lines.txt', 'kept');
    const { code, stderr } = await script(lines, ...words, '--input', 'lines.txt');
    expect([code, stderr]).toEqual([2, expect.stringMatching(/would overwrite|two outputs/)]);
    expect([readText('p.tao'), readText('lines.txt')]).toEqual([program(2), 'kept']);
  });
});

describe('microcode source', () => {
  it('serves as --microcode, with a ROM if it needs one, and as a program gets a hint', async () => {
    writeFile('one.mc', digit(49));
    expect((await silent('run', '--microcode', 'one.mc')).stdout).toMatch(/^1/);
    const whole = ['--microcode', 'microcode/stop-the-world.mc', ...SMALL];
    expect((await silent('run', '-e', '(+ 1 2)', ...whole)).stdout).toMatch(/^3/);
    expect((await silent('disasm', 'one.mc')).stdout).toContain('routine reset');
    expect(await silent('debug', 'one.mc')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--microcode one.mc'),
    });
  });

  it('that fails is listed with its errors, but not over itself', async () => {
    writeFile('bad.mc', digit('nothing'));
    expect((await silent('asm', 'bad.mc', '-o', 'bad.img', '--listing', 'bad.lst')).code).toBe(1);
    expect(readText('bad.lst')).toMatch(/2 +\(set digit nothing\)\nerror: bad.mc:2:.*\n +\d+ +3 /);
    expect(existsSync(join(folder, 'bad.img'))).toBe(false);
    const { stderr } = await silent('asm', 'bad.mc', '-o', 'bad.img', '--listing', 'bad.mc');
    expect(stderr).toMatch(/bad.mc:2:.*would overwrite/s);
    expect(readText('bad.mc')).toBe(digit('nothing'));
  });
});
