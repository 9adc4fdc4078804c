import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { COMMANDS } from '../../src/debugger/commands/table.js';
import { isMistake } from '../../src/debugger/debugger.js';
import { loadImage, saveImage } from '../../src/image/image-file.js';
import { COUNTER, debug, example } from './rig.js';

const folder = mkdtempSync(join(tmpdir(), 'silent-debug-'));
afterAll(() => rmSync(folder, { recursive: true }));

const SOURCE = `(defvar *ring* (let ((ring (list 1 2 3))) (!(cdr (cddr ring)) ring) ring))
  (defvar *knot* (let ((knot (list 1 2))) (!(car knot) knot) knot))
  (defvar *long* (let ((all ())) (cl:dotimes (n 3000 (nreverse all)) (push (list n n) all))))
  (defvar *numbers* (list (- (expt 10 30)) (/ 2 6) 1.5 2.5d0))
  (defun take (a &optional (b 2) &rest more) (list a b more))`;

describe('at a stop', async () => {
  const forms = [`(take '(x "é" #\\z) (vector 1 2) 3 4)`];
  // So many cells that no collection begins, whose marks would show as flags.
  const rig = await debug({ source: SOURCE, forms, cells: 128 * 1024 });
  await rig.run('break take', 'continue', 'next 4');

  it.each([
    ['1 + 2 * 3 - 0x10', '-9'],
    ['a', /^\(x "é" #\\z\) {2}cons@\d+$/],
    ['b', /^#\(1 2\)/],
    ['more.cdr.car', /^4(, flagged)?$/],
    ["b.length == 2 && !(a.car != 'x)", '1'],
    ['a.type == type.cons', '1'],
    ["#'take.name", /^take /],
    ['[current + process.status] & status.priority', '20'],
    ['*numbers*', /^\(-10{30} 1\/3 1\.5 2\.5d0\)/],
    ["#'length", /^#<code length>/],
    ["':length", /^:length /],
    ['*ring*', /^\(1 2 3 \. #<cycle to cons@\d+>\)/],
    ['*knot*', /^\(#<cycle to cons@\d+> 2\)/],
    ['cons@(free + 8)', /^#<freed cons@\d+>/],
    ['cons@-5', '#<wild cons@-5>'],
    ['tag-15@3', '#<tag-15 3>'],
  ])('print %s', async (expression, expected) => {
    const value = await rig.value(expression);
    if (typeof expected === 'string') expect(value).toBe(expected);
    else expect(value).toMatch(expected);
  });

  it('shows about as much of a long list wherever the focus is', async () => {
    const atHead = await rig.run('inspect *long*');
    expect(atHead).toMatch(/\(\(0 0\) \(1 1\) .*…\d+\+\)/s);
    const within = await rig.run('focus in', 'focus next 500');
    expect(within).toMatch(/focus 500 .*…\d+.*\(499 499\)\s+\(500 500\)\s+\(501 501\).*…\d+/s);
    expect(within).not.toContain('(100 100)');
    expect(within.length / atHead.length).toBeGreaterThan(0.5);
    expect(within.length / atHead.length).toBeLessThan(2);
    expect(await rig.run('focus next 500', 'focus in', 'focus next 3')).toContain('(1003 1003)');
  });

  it.each([
    ['stpe', 'unknown command "stpe"'],
    ['re', 'could be reverse-step, '],
    ['step many', '"many" is not a count'],
    ['step 0', '1 or more'],
    ['hash 3', 'takes no argument'],
    ['goto', 'is missing'],
    ['break nowhere', 'no Lisp function or microcode label nowhere'],
    ['break absent.mc:3', 'no source file absent.mc'],
    ['break take if c == 1', 'no argument, register, constant or variable c'],
    ['break take if', 'an expression is missing'],
    ['break phase dusk', 'the phases are off, mark, sweep'],
    ['watch [-1]', 'outside main memory'],
    ['delete 1 9', 'no breakpoint 9'],
    ['print (car 5)', '5 is not a list'],
    ['print sp-1', 'a minus needs spaces'],
    ['print 1 / 0', 'division by zero'],
    ['set 3 = 4', 'not a register'],
    ['set acc = 1 << 30 * 1 + 0x100000000 +', 'ends too soon'],
    ['set acc = 0x100000000', 'does not fit'],
    ['backtrace 77', 'no process 77'],
    ['frame 99', 'no frame 99'],
    ['load absent.img', 'no such file'],
    ['restore package.json', 'not a silent snapshot'],
    ['save no/such/folder/x', 'cannot be written'],
  ])('%s is refused, and changes nothing', async (line, message) => {
    const before = [rig.hash(), await rig.run('breakpoints')];
    const error = await rig.run(line).catch((thrown) => thrown);
    expect(error.message).toContain(message);
    expect(isMistake(error)).toBe(true);
    expect([rig.hash(), await rig.run('breakpoints')]).toEqual(before);
  });

  it('explains every command, within 80 columns', async () => {
    const overview = await rig.run('help');
    for (const { name, summary } of COMMANDS) {
      expect(overview).toContain(summary);
      const help = await rig.run(`help ${name}`);
      expect(help).toContain(summary);
      expect(help.split('\n').filter((line) => line.length > 80)).toEqual([]);
    }
  });

  it('survives any damage to the machine in every view', async () => {
    const { state } = rig.core.session.machine;
    const { view } = rig.core.session;
    const views = 'bt;ps;registers;stack;heap;disassemble;x fn;inspect fn;inspect acc;p *long*';
    const bases = [
      0,
      view.register('current').data,
      view.register('fn').data,
      view.register('free').data,
    ];
    const data = fc.oneof(
      fc.integer(),
      fc.integer({ min: -9, max: 600 }),
      fc.constantFrom(...bases),
    );
    const damage = fc.tuple(fc.constantFrom(...bases), fc.nat(40), data, fc.nat(255));
    const property = fc.asyncProperty(fc.array(damage, { minLength: 6 }), async (damages) => {
      for (const [base, offset, data, tag] of damages) {
        state.store(base + offset, data, tag);
        if (offset < 4) state.registers.set([data, tag], 2 * (tag % 30));
      }
      for (const line of views.split(';')) {
        await rig.run(line).catch((error) => expect(isMistake(error), error.stack).toBe(true));
      }
      const { now } = rig.core.target.timeline;
      rig.core.target.timeline.rewind(now);
    });
    rig.core.target.timeline.checkpoint();
    await fc.assert(property, { numRuns: Number(process.env.DAMAGE_RUNS ?? 12), seed: 5 });
  });
});

it('lists 50,000 processes, and shows the arguments of one that is swapped out', async () => {
  const source = `(defun idler (port number) (1+ (receive-mail port)))
    (defun crowd (count)
      (let (((_ port) ..(make-mailbox)))
        (cl:dotimes (number count) (task (make-process 30) (make-chore #'idler (list port number))))))`;
  const { run } = await debug({
    source,
    forms: ['(crowd 50000)'],
    cells: 2 ** 20,
    memory: 2 ** 26,
  });
  const table = await run('continue', 'processes waiting');
  expect(table).toMatch(/^50,001 processes: 1 ready, 50,000 waiting\n/);
  expect(table).toMatch(/\n +9 +30 waiting +[\d.]+ µs +\d+ \w+ +idler +receive-port@\d+\n/);
  expect(table).toContain('49,960 more');
  expect(await run('backtrace 20002')).toMatch(/swapped\n#0 {2}idler \(port=.*, number=20000\)/);
  expect(await run('set number = 7', 'backtrace')).toContain('number=7)');
});

it('loads another image, and keeps the files, forms and breakpoints that suit it', async () => {
  const { run, cycle } = await debug({ source: example('fibonacci'), forms: ['(fibonacci 9)'] });
  await run('break fibonacci if index == 4', 'continue');
  const start = await run('load classic');
  expect(start).toContain('before (fibonacci 9)');
  expect(await run('continue')).toMatch(/^Breakpoint 1 .*\n.*index=4/);
  const path = join(folder, 'counter.img');
  saveImage(path, COUNTER);
  expect(await run(`load ${path}`)).toContain('Dropped breakpoint 1');
  expect(cycle()).toBe(0);
});

it('reads a file once, though it goes back, changes the past and is saved meanwhile', async () => {
  const [path, snapshot] = [join(folder, 'lines.txt'), join(folder, 'reading.snap')];
  writeFileSync(path, `${'é𝄞'.repeat(200)}\nlast\n`);
  const forms = ['(with-open-file (in "lines.txt") (list (length (read-line in)) (read-line in)))'];
  const { core, run } = await debug({ forms, files: { folder }, audit: true });
  const whole = /^\(400 "last"\)\n/;
  expect(await run('continue')).toMatch(whole);
  rmSync(path);
  const { timeline } = core.target;
  const position = () =>
    Object.values(timeline.hostState.files?.conversations ?? {})[0]?.reply?.position;
  while (!(position() > 0)) await run('goto -2000');
  await run(`save ${snapshot}`, 'set si = si');
  expect(await run('continue')).toMatch(whole);
  expect(await run(`restore ${snapshot}`, 'continue')).toMatch(whole);
});

it.each(['stop-the-world', 'snapshot'])('follows a collection by %s', async (name) => {
  const { run } = await debug({ image: loadImage(name), forms: ['(block (make-list 5000) (gc))'] });
  await run('break phase sweep', 'continue', 'step 60');
  expect(await run('heap')).toMatch(/^phase sweep.*▶.* [1-9][\d,]+ garbage/s);
  expect(await run('processes')).toMatch(/\n +1 +20 /);
  expect(await run('stack')).toContain('process 1');
});

it('saves a moment of the past, and restores it with the forms that were still to come', async () => {
  const { run, hash } = await debug({ forms: ['(length (make-list 9000))', '(princ "two")'] });
  await run('start', 'goto +5000', 'continue');
  const end = hash();
  const path = join(folder, 'past.snap');
  await run('goto 30000', `save ${path}`);
  const past = hash();
  await run('goto 0', `restore ${path}`);
  expect(hash()).toBe(past);
  expect(await run('continue')).toMatch(/^9000\ntwo.*"two"\n/s);
  expect(hash()).toBe(end);
});
