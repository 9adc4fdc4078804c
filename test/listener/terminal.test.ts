import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { setTimeout as pause } from 'node:timers/promises';
import xterm from '@xterm/headless';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { Editor } from '../../src/cli/listener/editor.js';
import { History } from '../../src/cli/listener/history.js';
import { Listener } from '../../src/cli/listener/listener.js';
import { Session } from '../../src/host/session.js';
import { NANOSECONDS_PER_CYCLE } from '../../src/machine/timing.js';
import { tight } from '../host/images.js';

const [CTRL_C, CTRL_D, UP, LEFT] = ['\x03', '\x04', '\x1b[A', '\x1b[D'];

describe('the listener at a terminal', { timeout: 60_000 }, () => {
  const folder = mkdtempSync(join(tmpdir(), 'silent-listener-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const historyPath = join(folder, 'history');

  const terminal = new xterm.Terminal({
    cols: 80,
    rows: 200,
    convertEol: true,
    allowProposedApi: true,
  });
  const output = new Writable({ write: (text, _, done) => terminal.write(text, done) });
  Object.assign(output, { isTTY: true, columns: 80 });
  const keys = new PassThrough();
  const editor = new Editor(keys, output, output, new History(historyPath));
  const session = new Session(tight, {}, editor);
  const ending = new Listener(session, editor).run([]);

  function screen() {
    const { active } = terminal.buffer;
    const rows = Array.from({ length: active.length }, (_, row) => active.getLine(row));
    return rows
      .map((row) => row.translateToString().trimEnd())
      .join('\n')
      .trimEnd();
  }

  /** Types, and waits until the screen ends so. */
  async function type(text, end) {
    keys.write(text);
    await vi.waitFor(() => expect(screen().slice(-end.length)).toBe(end), 10_000);
  }

  it('takes a form of several lines, and gives it back as one', async () => {
    await type('', 'tao>');
    await type('(defun spin-around (n)\r', 'tao> (defun spin-around (n)\n...');
    await type('(loop))\r', '...  (loop))\nspin-around\ntao>');
    await type(UP, 'tao> (defun spin-around (n) (loop))');
    await type(CTRL_C, '(loop))^C\ntao>');
  });

  it('completes a name, and stops a tight loop that catches errors', async () => {
    await type('(ignore-errors (spin-a', 'spin-a');
    await type('\t', 'tao> (ignore-errors (spin-around');
    await type(' 1))\r', '(spin-around 1))');
    const { cycles } = session.machine.state;
    await vi.waitFor(
      () => expect(session.machine.state.cycles).toBeGreaterThan(cycles + 2e6),
      10_000,
    );
    await type(CTRL_C, '^C\nerror: interrupted\n  in spin-around\ntao>');
  });

  it('drops an unfinished form on Ctrl-C', async () => {
    await type('(list 1\r', '...');
    await type(CTRL_C, '^C\ntao>');
    await type(`(+ 1)${LEFT} 2\r`, 'tao> (+ 1 2)\n3\ntao>');
  });

  it("keeps a program's own prompt", async () => {
    await type('(progn (princ "Name? ") (values (read-line)))\r', '\nName?');
    await type('Ada\r', '\nName? Ada\n\n"Ada"\ntao>');
  });

  it('does not run an idle machine', async () => {
    await vi.waitFor(() => expect(session.awaitsInput).toBe(true), 10_000);
    const advance = vi.spyOn(session, 'advance');
    await pause(100);
    expect(advance).not.toHaveBeenCalled();
    advance.mockRestore();
  });

  it('aborts a process that starves it', async () => {
    await type("(task (make-process 40) (make-chore 'spin-around '(1)))\r", "'(1)))");
    await vi.waitFor(() => expect(session.ports.errands.prompt).toBe(''), 10_000);
    await pause(100);
    await type(CTRL_C, 'tao>');
    expect(screen()).toContain('kept the top level from running; its chore is aborted');
  });

  it('runs other processes no faster than real time, and prints above the line', async () => {
    await type('(defun late () (sleep-ms 400) (princ "ring") (terpri))\r', 'late\ntao>');
    await type("(progn (task (make-process) (make-chore 'late ())) 1)\r(lis", '(lis');
    const [startedAt, { cycles }] = [performance.now(), session.machine.state];
    await type('', '\nring\ntao> (lis');
    const milliseconds = ((session.machine.state.cycles - cycles) * NANOSECONDS_PER_CYCLE) / 1e6;
    expect(milliseconds).toBeLessThan(performance.now() - startedAt + 250);
    await type('t)\r', 'tao> (list)\n()\ntao>');
  });

  it('leaves on Ctrl-D, and has saved the history', async () => {
    keys.write(CTRL_D);
    await ending;
    expect(readFileSync(historyPath, 'utf8')).toMatch(/^\(defun spin-around \(n\) \(loop\)\)\n/);
    expect(new History(historyPath).lines[0]).toBe('(list)');
  });
});
