/** Watches the longest run of cycles that the microcode spends in its `gc` account. */
export function watchPauses({ machine, image }) {
  const { gc, ...others } = image.symbols.accounts;
  const pauses = { longest: 0 };
  let startedAt = null;
  for (const address of gc) {
    machine.observer.listenAt(address, () => {
      startedAt ??= machine.state.cycles;
    });
  }
  for (const address of Object.values(others).flat()) {
    machine.observer.listenAt(address, () => {
      if (startedAt !== null) {
        pauses.longest = Math.max(pauses.longest, machine.state.cycles - startedAt);
      }
      startedAt = null;
    });
  }
  return pauses;
}
