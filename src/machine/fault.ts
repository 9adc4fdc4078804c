/** The microprogram asked for something that the hardware cannot do. */
export class MachineFault extends Error {
  override readonly name = 'MachineFault';

  constructor(
    message: string,
    /** The control-store address of the microinstruction at fault. */
    readonly address: number,
    /** The cycle at which it was due to start. */
    readonly cycle: number,
  ) {
    super(message);
  }
}

/** Node's flag for checking bounds, in place of reserving addresses around the machine's memory. */
export const NO_GUARD_PAGES = '--disable-wasm-trap-handler';

/** The host would not give a machine its memory. */
export class HostMemoryError extends Error {
  override readonly name = 'HostMemoryError';

  constructor(bytes: number) {
    super(
      `the host refuses the ${Math.ceil(bytes / 2 ** 20)} MB of addresses that the machine's memory ` +
        'needs, as it does under a low ulimit -v. Raise that limit, or ask for less memory or fewer ' +
        `threads. Node takes 10 GB more for each machine unless it is started with ${NO_GUARD_PAGES}`,
    );
  }
}

/** Thrown by a part of the machine, which does not know where it is; becomes a `MachineFault`. */
export class HardwareError extends Error {}
