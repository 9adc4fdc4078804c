/** The commands of release 0.1. A start of a name that meant one of them then means it for ever. */

const RELEASED: ReadonlySet<string> = new Set(
  `continue start step stepb stepc next finish reverse-step reverse-continue goto eval
   break watch delete disable enable breakpoints print x set inspect focus interrupt hash
   backtrace frame up down processes registers list disassemble stack heap latency history
   load save restore quit help`.split(/\s+/),
);

/** Of the commands that start alike, the only released one; or else all of them. */
export function preferReleased<Named extends { name: string }>(fitting: Named[]): Named[] {
  const released = fitting.filter(({ name }) => RELEASED.has(name));
  return released.length === 1 ? released : fitting;
}
