/** The real screen: blessed draws into a terminal emulator, and keys go back. */

import { PassThrough } from 'node:stream';
import xterm from '@xterm/headless';
import { expect, onTestFinished, vi } from 'vitest';
import { Tui } from '../../src/debugger/tui/tui.js';
import { setupOf } from './rig.js';

export async function openScreen(options, columns = 80, rows = 24, suspend = undefined) {
  const terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const input = Object.assign(new PassThrough(), { isTTY: true, isRaw: false });
  input.setRawMode = (isRaw) => Object.assign(input, { isRaw });
  const output = Object.assign(new PassThrough(), { isTTY: true, columns, rows });
  output.on('data', (data) => terminal.write(data));
  const tui = new Tui(setupOf(options), { input, output, suspend });
  const lines = () =>
    Array.from({ length: terminal.rows }, (_, row) => terminal.buffer.active.getLine(row));
  const text = () =>
    lines()
      .map((line) => line.translateToString(true))
      .join('\n');
  const shows = (...patterns) =>
    vi.waitFor(() => patterns.map((each) => expect(text()).toMatch(each)), {
      timeout: 30_000,
      interval: 40,
    });
  const ended = tui.run();
  onTestFinished(() => {
    tui.quit();
    return ended;
  });
  const open = {
    tui,
    terminal,
    input,
    text,
    ended,
    /** Types, and waits until the screen shows all the patterns. */
    type: (keys, ...patterns) => {
      input.write(keys);
      return shows(...patterns);
    },
    /** The text that has a background colour, as changes and the inspector's focus do. */
    highlighted: () =>
      lines()
        .flatMap((line) =>
          Array.from({ length: terminal.cols }, (_, column) => line.getCell(column)),
        )
        .map((cell) => (cell.isBgDefault() ? '' : cell.getChars()))
        .join(''),
    resize: (newColumns, newRows, ...patterns) => {
      terminal.resize(newColumns, newRows);
      Object.assign(output, { columns: newColumns, rows: newRows }).emit('resize');
      return shows(...patterns);
    },
  };
  await shows(/stopped/);
  if (!options.atSource) await open.type('1', /Registers/);
  return open;
}
