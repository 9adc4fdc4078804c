/** What the words and marks of each view mean. A small screen shows the first line of each. */

export const TERMS: Readonly<Record<string, readonly string[]>> = {
  Source: ['▶ the form that is running; ● a breakpoint, which a click on its number toggles'],
  Code: [
    '▶ runs next; ● a breakpoint; a and b feed the alu, and d takes its result',
    'hap: conditions that the next dispatch traps on; psw: the status word',
    'A register shows its tag and data; * is a set flag; dead: a local not in use',
  ],
  Calls: [
    '#0 is the innermost call; +N its place in the byte code; ▶ runs next',
    'A frame is the words of a call on the stack, by address; * is a set flag',
  ],
  Processes: [
    'PRI: 63 is most urgent; STACK: words, resident in hardware or swapped to memory',
    'CPU: the time it has run; IN: its innermost function; gc: one of the collector',
    'WAITS ON: the object or the cycle that will wake it',
  ],
  Stack: [
    'A block is 512 words of one process; dirty: written since it was saved or marked',
    'A D-block is a quarter of a block, with two dirty flags, which are a row of dots',
    'since swap: must be saved before reuse; since scan: the marker must look again',
  ],
  Heap: [
    'before gc: what may be taken before a collection; posted: marked, to be traced',
    'urgency: raises the priority of the collector; stall: a wait for free memory',
    'A cell is a cons; the other areas count words; buddies: processes and the like',
  ],
  Latency: [
    'Latency: from an event until its process runs; missed: taken along with another',
    'off and on: whether a collection was under way; a cycle is 30 ns',
  ],
  Console: ['What was printed up to this cycle; > marks a form, and its values follow'],
  Inspect: [
    '? an atom left out; % a list left out; …9 nine items; the focus is highlighted',
    'cons@4096: a pointer with its type and address; [4096]: the word that holds it',
  ],
};
