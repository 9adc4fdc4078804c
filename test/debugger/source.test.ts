import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { isMistake } from '../../src/debugger/debugger.js';
import { debug } from './rig.js';

const folder = mkdtempSync(join(tmpdir(), 'silent-source-'));
afterAll(() => rmSync(folder, { recursive: true }));

const SHOP = `(defstruct order name qty type)
(defvar *rate* 1)
(defmacro twice (form)
  (let ((x (gensym))) \`(let ((,x ,form)) (+ ,x ,x))))
(defun price (order &key (tax 10))
  (let ((acc 7) (*rate* 2) (table (make-hash-table)))
    (setf (gethash :a table) order)
    (flet ((bump (n) (incf acc n)))
      (dolist (n '(1 2))
        (twice
         (bump n))))
    ;; Nothing here.
    (list acc tax)))
(defun count-down (n) (if (= n 0) :done (count-down (1- n))))
(defun quantity (order) (order-qty order))
(defun guarded () (handler-case (car 5) (error () :caught)))
(defun pause () (list (break "at ~a" 5) 1))
(defun fail (x) (unwind-protect (car x) (setq *rate* :unwound)))`;
const ORDER = '(make-order :name "pear" :qty 4 :type :fruit)';
const PRINTED = '#S(ORDER :NAME "pear" :QTY 4 :TYPE :FRUIT)';
const shop = (forms, more) => debug({ source: SHOP, name: 'dir/shop.lisp', forms, ...more });

describe('at a line', async () => {
  const { run, core, hash, value } = await shop([`(price ${ORDER})`]);
  await run('break shop.lisp:11 if (evenp n)', 'continue');

  it('has every written variable, as the listener prints it', async () => {
    expect((await run('info locals')).split('\n')).toEqual([
      `order = ${PRINTED}`,
      'tax = 10',
      'acc = 8',
      '*rate* = 2',
      'table = #<HASH-TABLE :TEST EQL :COUNT 1>',
      expect.stringMatching(/^#'bump = #<FUNCTION BUMP>/),
      'n = 2',
      '',
    ]);
  });

  it.each([
    ['order', PRINTED],
    ['ORDER.QTY', /^4/],
    ['order.type', /^:fruit/],
    ['acc', /^8/],
    ['(n + 1) * 2', '6'],
    ['(list acc *rate* (bump 5))', '(8 2 13)'],
    ['(floor tax 3)', '3, 1'],
    ['(setf (order-qty order) 9)', '9'],
    ['(progn (gc) (length (make-list 9000)))', '9000'],
    ['(let ((ring (list 1))) (setf (cdr ring) ring))', /^\(1 1 .*…$/],
  ])('prints %s, and changes nothing', async (text, expected) => {
    const before = hash();
    expect(await value(text)).toEqual(
      typeof expected === 'string' ? expected : expect.stringMatching(expected),
    );
    expect(hash()).toBe(before);
  });

  it.each([
    ['print (car tax)', '10 is not a list'],
    ['print (read-line)', 'no input'],
    ["print (throw 'system:%error 1)", /./],
    ['break shop.lisp:99', 'no code from line 99'],
    ['break other.lisp:1', 'no source file other.lisp'],
    ['break twice', 'is a macro'],
    ['list shop.lisp:99', 'only 18 lines'],
  ])('refuses %s', async (line, message) => {
    const error = await run(line).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(isMistake(error)).toBe(true);
  });

  it('gives an editor the parts of a value', () => {
    const table = core.lisp.locals().find(({ name }) => name === 'table');
    const [entry] = table.children();
    expect([entry.name, entry.text]).toEqual([':A', PRINTED]);
    expect(entry.children().map(({ name, text }) => `${name} ${text}`)).toContain('qty 4');
  });

  it("lists the line, and folds the system's frames", async () => {
    expect(await run('list')).toMatch(/^dir\/shop.lisp:11\n.*● {2}11▶ +\(bump n\)/s);
    expect(await run('bt')).toMatch(
      /#0 {2}price .* at dir\/shop.lisp:11\n +… \d+ frames of the system/,
    );
    expect(await run('bt all')).toContain('%start');
  });

  it('keeps all this in a snapshot, and sees into a closure', async () => {
    const path = join(folder, 'shop.snap');
    await run(`save ${path}`, `restore ${path}`);
    expect(await run('stepl')).toContain('shop.lisp:8: (flet ((bump');
    expect(await run('info locals')).toBe('acc = 8\nn = 2\n');
  });
});

it("keeps a register's name for it until a script asks for the source", async () => {
  const { run, value } = await shop([`(price ${ORDER})`]);
  await run('break bump', 'continue', 'up');
  expect([await value('acc'), await value('tax')]).toEqual([await value('$acc'), '10']);
  expect(await run('list')).toContain('.mc:');
  await run('info locals');
  expect(await value('acc')).toMatch(/^7/);
});

describe.each(['fast', 'reference'])('breakpoints, on the %s engine', (engine) => {
  const stops = async (run, command) => {
    let count = 0;
    while (/^(Break|Watch)point/m.test(await run(command))) count++;
    return count;
  };

  it('fire as often backwards as forwards', async () => {
    const form = `(list (count-down 3) (price ${ORDER}) (quantity ${ORDER}) (mapcar #'order-qty (list ${ORDER})))`;
    const { run, cycle } = await shop([form], { engine });
    const start = cycle();
    for (const [place, count] of [
      ['COUNT-DOWN', 4],
      ['count-down if n == 1', 1],
      ['order-qty', 2],
      ['shop.lisp:9', 1],
      ['shop.lisp:11', 2],
      ['shop.lisp:12', 1],
    ]) {
      await run('delete', `goto ${start}`, `break ${place}`);
      expect(await stops(run, 'continue'), place).toBe(count);
      await run(`break cycle ${start}`);
      expect(await stops(run, 'reverse-continue'), place).toBe(count + 1);
    }
  });
});

it('waits for a file that is yet to be given or loaded', async () => {
  const late = join(folder, 'late.tao');
  writeFileSync(late, '(defun late (x)\n\n  (list x))\n(late 1)\n');
  const files = { folder };
  const { run } = await shop([`(load "${late}")`, '(quantity 1)'], { fromReset: true, files });
  expect(await run(`break ${late}:2`)).toContain('once it is loaded');
  await run('break shop.lisp:2', 'break QUANTITY');
  expect(await run('continue')).toContain('shop.lisp:2: (defvar');
  expect(await run('continue')).toMatch(/late.tao:3\n.*in late \(x=1\)/);
  expect(await run('continue')).toContain('in quantity (order=1)');
});

it('watches a variable while its stack moves, until its call ends', async () => {
  const source = `(defun deep (n) (if (= n 0) (sleep-ms 1) (list (deep (1- n)))))
    (defun tally ()
      (let ((total 0))
        (cl:dotimes (turn 3) (deep 400) (incf total 2))
        total))`;
  const crowd = "(dotimes 300 (task (make-process) (make-chore #'tally ())))";
  const { run, value } = await debug({
    source,
    forms: [`(progn ${crowd} (sleep-ms 2000))`],
    stackWords: 128 * 1024,
  });
  await run('tbreak test.tao:4 if pid == 20', 'continue', 'watch total');
  const placement = await value('[current + process.placement]');
  for (const total of [2, 4, 6]) expect(await run('continue')).toContain(`new value: ${total}\n`);
  expect(await value('[current + process.placement]')).not.toBe(placement);
  expect(await run('continue')).toContain('the watch is deleted');
  expect(await run('breakpoints')).toContain('no breakpoints');
});

it("sees an object's slots in its method, and prints it by its own", async () => {
  const source = `(define-class point () (x 1))
    (define-method (point print) (sink) (format sink "<point ~a>" x))
    (define-method (point move) (step)
      (incf x step))`;
  const { run, value } = await debug({ source, forms: ["[(make-object 'point :x 4) move 2]"] });
  expect(await run('break test.tao:4', 'continue', 'info locals')).toBe(
    'self = <point 4>\nstep = 2\n',
  );
  expect([await value('self'), await value('self.x')]).toEqual(['<point 4>', '4']);
  expect(await value('[self move 3]')).toBe('7');
});

describe('catching', () => {
  const forms = ['(guarded)', '(pause)', '(fail 3)'];

  it("stops in the program's frame before anything unwinds, and goes on from (break)", async () => {
    const { run, value } = await shop(forms, { atSource: true });
    expect(await run('continue')).toMatch(/^:CAUGHT\nCatchpoint 0, break: at 5\n.*in pause/);
    expect(await run('continue')).toMatch(
      /^\(NIL 1\)\nCatchpoint 0, error: 3 is not a list\n.*in fail/,
    );
    expect([await value('x'), await value('(list *rate*)')]).toEqual(['3', '(1)']);
    expect(await run('reverse-continue')).toContain('break: at 5');
    expect(await run('continue')).toContain('3 is not a list');
    expect(await run('continue')).toContain('in FAIL at dir/shop.lisp:18');
  });

  it('stops at handled errors if asked, and in a script at none unless asked', async () => {
    const { run, cycle } = await shop(forms);
    const start = cycle();
    expect(await run('continue')).toContain('error: at 5\n  in PAUSE at dir/shop.lisp:17');
    await run(`goto ${start}`, 'catch error');
    expect(await run('continue')).toMatch(/error: 5 is not a list\n.*in guarded/);
  });

  it('stops at an error in another process, and not at one that %guard takes', async () => {
    const form = `(progn (%guard (lambda () (car 1)) #'list)
      (task (make-process) (make-chore #'fail '(2))) (sleep-ms 5))`;
    const { run } = await shop([form], { atSource: true });
    expect(await run('continue')).toMatch(/2 is not a list\n.*process 2, in fail/);
  });
});
