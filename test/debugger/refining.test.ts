import { describe, expect, it } from 'vitest';
import { assembleText } from '../../src/assembler/assemble.js';
import { COMMANDS, parseCommand } from '../../src/debugger/commands/table.js';
import { COUNTER, debug } from './rig.js';

const SOURCE = `(defvar *last* 0)
(defvar *pair* (cons 1 2))
(defun note (n) (setq *last* (floor n 2)) n)
(defun count-up (limit)
  (cl:dotimes (i limit)
    (note i))
  (list (cdr *pair*) (car *pair*) *last*))
(defun depth (n) (if (= n 0) 0 (1+ (depth (1- n)))))`;

const counting = (more) => debug({ source: SOURCE, forms: ['(count-up 10)'], ...more });

it('every abbreviation of the release keeps its meaning', () => {
  const released =
    `continue start step stepb stepc next finish reverse-step reverse-continue goto eval
    break watch delete disable enable breakpoints print x set inspect focus interrupt hash backtrace
    frame up down processes registers list disassemble stack heap latency history load save restore
    quit help`.split(/\s+/);
  const old = COMMANDS.filter(({ name }) => released.includes(name));
  expect(old).toHaveLength(released.length);
  for (const name of released) {
    for (let length = 1; length <= name.length; length++) {
      const start = name.slice(0, length);
      const isAlias = old.some(({ aliases }) => aliases?.includes(start));
      if (isAlias || released.filter((each) => each.startsWith(start)).length > 1) continue;
      expect(parseCommand(start).command.name, start).toBe(name);
    }
  }
});

describe('breakpoints', () => {
  it('tbreak stops once, in either direction', async () => {
    const { run } = await counting();
    expect(await run('tbreak note if n == 3', 'c')).toMatch(/^Temporary breakpoint 1 .*n=3/s);
    expect(await run('tb note', 'rc')).toContain('(n=2)');
    expect(await run('breakpoints')).toBe('There are no breakpoints.\n');
  });

  it('ignore, continue N and condition count crossings both ways', async () => {
    const { run, value } = await counting();
    await run('break note', 'ignore 1 2', 'c');
    expect(await value('n')).toBe('2');
    await run('continue 6');
    expect(await value('n')).toBe('8');
    await run('reverse-continue 3');
    expect(await value('n')).toBe('5');
    await run('condition 1 n & 1', 'ignore 1 1', 'rc');
    expect(await value('n')).toBe('1');
    await expect(run('condition 1 nothing')).rejects.toThrow('nothing');
    await run('condition 1', 'c');
    expect(await value('n')).toBe('2');
  });

  it('a list of commands runs at each stop, and goes on in the same direction', async () => {
    const { run } = await counting();
    await run('break note if n < 3', 'commands', 'silent', 'print n', 'continue', 'hash', 'end');
    expect(await run('c')).toMatch(/^n = 0\nn = 1\nn = 2\n\(2 1 4\)\nStopped: the program has/);
    expect(await run('rc')).toMatch(/^n = 2\nn = 1\nn = 0\nStopped: the recorded history/);
    expect(await run('info breakpoints')).toContain('    print n\n');
  });

  it('Ctrl-C ends a list that goes on for ever', async () => {
    const { run, core } = await counting({ forms: ['(loop (note 1))'] });
    await run('break note', 'commands', 'silent', 'continue', 'end');
    setTimeout(() => core.interrupt(), 50);
    expect(await run('c')).toContain('Interrupted.');
  });

  it('a display shows at each stop where it means something', async () => {
    const { run } = await counting();
    await run('break note', 'c', 'display n', 'display *last*');
    expect(await run('c 4')).toMatch(/\n1: n = 4\n2: \*last\* = 1\n$/);
    expect(await run('rc')).toMatch(/\n1: n = 3\n/);
    expect(await run('delete', 'c')).toMatch(/\)\n2: \*last\* = 4\n$/);
    expect(await run('undisplay', 'display')).toBe('There are no displays.\n');
  });

  it('until leaves a loop, or runs to a place within the call', async () => {
    const { run, value } = await counting({ forms: ['(count-up 10)', '(depth 3)'] });
    await run('tbreak count-up', 'c');
    expect(await run('until note')).toContain('(n=0)');
    await run('finish');
    let steps = 0;
    for (; (await value('*last*')) !== '4'; steps++) await run('until');
    expect(steps).toBeLessThan(10);
    await run('tbreak depth if n == 2', 'c');
    expect(await run('until depth')).toContain('in depth (n=3)');
  });
});

it('until goes by line at the source', async () => {
  const { run } = await counting();
  await run('tbreak test.tao:5', 'c');
  expect(await run('until 6')).toMatch(/test.tao:6: /);
  expect(await run('until')).toMatch(/test.tao:7: /);
  expect(await run('print *last*')).toBe('*last* = 4\n');
});

describe.each(['fast', 'reference'])('watches of accesses, on the %s engine', (engine) => {
  const countStops = async (run, command) => {
    let count = 0;
    while (/^Watchpoint/.test(await run(command))) count++;
    return count;
  };

  it('see stores of the same value, and reads, as often backwards as forwards', async () => {
    const { run } = await counting({ engine, forms: ['(count-up 1000)', '(count-up 10)'] });
    await run('tbreak count-up if limit == 10', 'c');
    const start = /\d+/.exec(await run('hash'))[0];
    for (const [watch, count] of [
      ['watch *last*', 5],
      ['watch store *last*', 10],
      // An assignment reads the word before it stores.
      ['rwatch *last*', 11],
      ['awatch *last*', 21],
      ['rwatch *pair*.car', 1],
      ['rwatch *pair*.cdr', 1],
    ]) {
      await run('delete', `goto ${start}`, watch);
      expect(await countStops(run, 'c'), watch).toBe(count);
      await run(`break cycle ${start}`);
      expect(await countStops(run, 'rc'), watch).toBe(count);
    }
  });

  it('see the stack and registers', async () => {
    const { run } = await debug({ image: COUNTER, engine });
    expect(await run('rwatch total', 'c')).toMatch(/value: 0\n {2}read by add-three/);
    expect(await run('delete', 'watch store stack[-2]', 'c')).toMatch(/new value: 6\n.*push total/);
    const lisp = await counting({ engine });
    await lisp.run('tbreak note if n == 4', 'c', 'rwatch n');
    expect(await lisp.run('c')).toMatch(/value: 4\n {2}read by .*in note/s);
  });
});

it('a dead local of the microcode is not shown with the value of another', async () => {
  const image = assembleText(`
    (routine reset (locals a) (set a 5) (set show:digit (+ a 1)) (call show) (set a 2) (push a) (halt))
    (routine show (locals digit) (push digit) (return))`);
  const { run, value } = await debug({ image });
  expect([await run('step').then(() => value('a')), await value('show:digit')]).toEqual([
    '5',
    expect.stringContaining('digit is dead here'),
  ]);
  await run('step');
  expect([await value('show:digit'), await value('a + 1')]).toEqual([
    '6',
    expect.stringContaining('a is dead here'),
  ]);
  expect(await run('registers')).toMatch(/\ba +dead/);
  await run('until 5');
  expect(await value('a')).toBe('2');
});
