/** Passes a figure on, and prints it if SHOW_FIGURES is set. */
export function report(name, figure) {
  if (process.env.SHOW_FIGURES) console.log(`${name}: ${figure}`);
  return figure;
}
