import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { folder, writeFile } from '../cli/silent.js';
import { Editor, violationsOf } from './client.js';

writeFile(
  'my shop.lisp',
  `(defstruct item name price)
(defvar *calls* 0)
(defun cost (item)
  (incf *calls*)
  (* 2 (item-price item)))
(defun total (items)
  (let ((sum 0))
    ;; Each item counts twice.
    (dolist (item items)
      (incf sum (cost item)))
    (format t "sum ~d~%" sum)
    sum))
(defun stock (&rest prices)
  (mapcar (lambda (price) (make-item :name "茶" :price price)) prices))`,
);
writeFile(
  'count.mc',
  `(routine reset (locals total)
  (set total 0)
  (loop
    (call bump)
    (while (< total 9)))
  (out port.halt 7))
(routine bump
  (set reset:total (+ reset:total 3))
  (return))`,
);
const SHOP = { files: ['my shop.lisp'], forms: ['(list (total (stock 1 2 3)))'] };

it('the schema refuses a message that lacks a part', () => {
  expect(violationsOf({ seq: 1, type: 'event', event: 'stopped', body: {} })).toHaveLength(1);
});

it("passes the test client's own scenario", async () => {
  await new Editor().hitBreakpoint(SHOP, { path: join(folder, 'my shop.lisp'), line: 5 });
});

it('stops at lines, shows variables, evaluates, and steps both ways', async () => {
  const editor = new Editor();
  await editor.open(SHOP);
  const [moved, refused] = await editor.breakAt('my shop.lisp', { line: 8 }, { line: 99 });
  expect(refused).toMatchObject({ verified: false, message: expect.stringContaining('no code') });
  const first = await editor.go('configurationDone');
  expect(first).toMatchObject({
    reason: 'breakpoint',
    at: 'total:9',
    hitBreakpointIds: [moved.id],
  });
  expect(editor.messages.map(({ body }) => body?.breakpoint)).toContainEqual({ ...moved, line: 9 });
  await editor.breakAt('my shop.lisp', { line: 10, condition: '(> sum 0)' });
  await editor.go('continue');
  expect(await editor.locals()).toMatchObject({ sum: '2', item: '#S(ITEM :NAME "茶" :PRICE 2)' });
  const { source } = editor.frames[1];
  expect(await editor.ask('source', { source, sourceReference: 0 })).toEqual({
    content: SHOP.forms[0],
  });

  const evaluate = (expression) =>
    editor.ask('evaluate', { expression, frameId: editor.frames[0].id });
  expect((await evaluate('(cost item)')).result).toBe('4');
  expect(await editor.values(await editor.scope(1))).toEqual({ '*calls*': '1' });
  expect(await editor.values((await evaluate('item')).variablesReference)).toEqual({
    name: '"茶"',
    price: '2',
  });
  await expect(evaluate('(car 5)')).rejects.toThrow('5 is not a list');
  expect((await editor.ask('completions', { text: '(stoc', column: 6 })).targets[0].label).toBe(
    'stock',
  );

  await editor.breakAt('my shop.lisp');
  const places = [];
  for (const step of ['stepIn', 'next', 'stepBack', 'stepOut'])
    places.push((await editor.go(step)).at);
  expect(places).toEqual([
    expect.stringMatching(/^cost:[34]/),
    expect.stringMatching(/^cost:[45]/),
    places[0],
    'total:10',
  ]);
  await editor.ask('setVariable', {
    variablesReference: await editor.scope(),
    name: 'sum',
    value: '100',
  });
  expect(await editor.go('continue')).toEqual({ exitCode: 0 });
  expect(editor.printed('stdout')).toMatch(/^sum 1\d\d\n$/);
});

it('stops at an error, and runs back through function and data breakpoints', async () => {
  const editor = new Editor();
  await editor.open({ ...SHOP, forms: ["(total (stock 1 2 'x))"], stopOnEntry: true });
  expect(await editor.go('configurationDone')).toMatchObject({ reason: 'entry' });
  expect(await editor.go('continue')).toMatchObject({ reason: 'exception', at: 'cost:5' });
  expect((await editor.ask('exceptionInfo', { threadId: 1 })).description).toMatch(
    /X is not a number/i,
  );

  const watch = async (name, variablesReference) => {
    const { dataId } = await editor.ask('dataBreakpointInfo', { name, variablesReference });
    return (await editor.ask('setDataBreakpoints', { breakpoints: [{ dataId }] })).breakpoints;
  };
  expect(await watch('sum', await editor.scope(0, 1))).toMatchObject([{ verified: true }]);
  expect(await editor.go('reverseContinue')).toMatchObject({
    reason: 'data breakpoint',
    at: 'total:10',
  });
  expect((await editor.locals()).sum).toBe('2');
  await watch('*calls*', await editor.scope(1));
  expect(await editor.go('reverseContinue')).toMatchObject({
    reason: 'data breakpoint',
    at: 'cost:4',
  });

  await editor.ask('setDataBreakpoints', { breakpoints: [] });
  await editor.ask('setFunctionBreakpoints', {
    breakpoints: [{ name: 'cost', hitCondition: '2' }],
  });
  expect((await editor.go('reverseContinue')).reason).toBe('function breakpoint');
  expect((await editor.locals()).item).toContain(':PRICE 1');
  await editor.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'op-multiply' }] });
  expect((await editor.go('continue')).at).toMatch(/^op-multiply:/);
  expect(editor.frames.map(({ name }) => name).slice(1, 3)).toEqual(['cost', 'total']);
  await editor.ask('setFunctionBreakpoints', { breakpoints: [] });
  await editor.ask('setExceptionBreakpoints', { filters: [] });
  expect(await editor.go('continue')).toEqual({ exitCode: 1 });
});

it('debugs microcode from its source', async () => {
  const editor = new Editor();
  await editor.open({ microcode: 'count.mc' });
  await editor.breakAt('count.mc', { line: 8, condition: 'reset:total == 3' });
  expect((await editor.go('configurationDone')).at).toBe('bump:8');
  expect(editor.frames[1]).toMatchObject({ line: 4, source: { path: join(folder, 'count.mc') } });
  expect(await editor.locals(1)).toEqual({ total: '3' });
  await editor.breakAt('count.mc');
  expect([(await editor.go('stepOut')).at, (await editor.go('stepBack')).at]).toEqual([
    'reset+2:5',
    'reset+1:4',
  ]);
  expect(await editor.go('continue')).toEqual({ exitCode: 7 });
});

it('has processes for threads, and takes input, a pause, and breakpoints during a run', async () => {
  writeFile(
    'spin.tao',
    `(defun spin (word)\n  (loop\n    (length word)))\n(task (make-process 5) (make-chore #'spin (list (read-line))))\n(sleep-ms 500000)`,
  );
  const editor = new Editor();
  await editor.open({ files: ['spin.tao'], stopOnEntry: true });
  expect(await editor.go('configurationDone')).toMatchObject({
    reason: 'entry',
    at: expect.stringMatching(/^a form:[14]$/),
  });
  expect((await editor.go('continue')).description).toContain('waits for input');
  await editor.ask('evaluate', { expression: 'hello', context: 'repl' });
  await expect(editor.ask('next', { threadId: 1 })).rejects.toThrow('is running');
  const source = { path: join(folder, 'spin.tao') };
  const { threadId } = await editor.go('setBreakpoints', { source, breakpoints: [{ line: 3 }] });
  expect(await editor.locals()).toEqual({ word: '"hello"' });
  expect((await editor.ask('threads')).threads).toEqual([
    { id: 1, name: 'top level (waiting)' },
    { id: threadId, name: 'process 2 (running)' },
  ]);
  await editor.breakAt('spin.tao');
  await editor.ask('continue', { threadId });
  expect((await editor.go('pause')).reason).toBe('pause');
  await editor.ask('evaluate', { expression: ':processes', context: 'repl' });
  await vi.waitFor(() => expect(editor.printed('console')).toContain('2 processes'));
  await editor.ask('continue', { threadId });
  await editor.ask('disconnect');
  expect(await editor.exited).toBe(0);
});

it('answers bad requests, and keeps breakpoints that come before the launch', async () => {
  const editor = new Editor();
  await editor.initializeRequest({ adapterID: 'silent', linesStartAt1: false });
  expect(await editor.breakAt('my shop.lisp', { line: 4 })).toMatchObject([{ verified: false }]);
  for (const [command, parameters, message] of [
    ['next', { threadId: 1 }, 'no program has been launched'],
    ['attach', {}, 'attach is not supported'],
    ['launch', {}, 'nothing to run'],
    ['launch', { files: ['gone.tao'] }, 'gone.tao: cannot be read'],
    ['launch', { files: [5] }, 'files must be'],
    ['launch', { ...SHOP, flags: ['--sells'] }, "unknown option '--sells'"],
  ]) {
    await expect(editor.ask(command, parameters)).rejects.toThrow(message);
  }
  await editor.ask('configurationDone');
  expect((await editor.go('launch', SHOP)).at).toBe('cost:4');
  await expect(editor.ask('variables', { variablesReference: 5 })).rejects.toThrow(
    'no variables 5',
  );
  await expect(editor.ask('stackTrace', { threadId: 77 })).rejects.toThrow('no process 77');
});
