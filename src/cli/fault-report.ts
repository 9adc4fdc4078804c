/** What the author of a microprogram needs to know about a machine fault. */

import { instructionText } from '../assembler/disassemble.js';
import { stepsBefore, type TracedStep } from '../host/replay.js';
import type { Session } from '../host/session.js';
import type { Image } from '../image/image.js';
import { routineAt, sourceLineAt } from '../image/source-map.js';
import type { MachineFault } from '../machine/fault.js';

const STEPS_SHOWN = 12;

function placeInRoutine(image: Image, address: number): string {
  const routine = routineAt(image, address);
  return routine ? `${routine.name}+${address - routine.start}` : `address ${address}`;
}

export function faultHeading(image: Image, { message, address, cycle }: MachineFault): string {
  const heading = `silent: machine fault at cycle ${cycle}: ${message}\n`;
  const source = sourceLineAt(image, address);
  if (!source) return heading;
  const place = `${source.file}:${source.line}:${source.column}`;
  return `${heading}${place}, in ${placeInRoutine(image, address)}:\n  ${source.text.trim()}\n`;
}

function columnsOf(image: Image, { cycle, address }: TracedStep): string[] {
  const source = sourceLineAt(image, address);
  const place = placeInRoutine(image, address);
  if (!source) return [String(cycle), place, '', ''];
  return [String(cycle), place, `${source.file}:${source.line}`, instructionText(image, address)];
}

/** This runs the whole session again, so it takes about as long as the run did. */
export function faultHistory(session: Session, fault: MachineFault): string {
  const steps = [...stepsBefore(session, fault, STEPS_SHOWN), fault];
  const rows = steps.map((step) => columnsOf(session.image, step));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = rows.map((row, index) => {
    const cells = row.map((cell, column) => cell.padEnd(widths[column]));
    return `${index === rows.length - 1 ? '>' : ' '} ${cells.join('  ')}`.trimEnd();
  });
  return `The last microinstructions, by cycle:\n${lines.join('\n')}\n`;
}
