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

/** Thrown by a part of the machine, which does not know where it is; becomes a `MachineFault`. */
export class HardwareError extends Error {}
