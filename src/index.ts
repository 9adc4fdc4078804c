/** The library: boot an image, evaluate forms, measure. */

export { CycleLimitError, ProgramError, UsageError } from './host/errors.js';
export { type FormResult, Session } from './host/session.js';
export type { Settings } from './host/settings.js';
export { type Terminal, Transcript } from './host/terminal.js';
export type { Image } from './image/image.js';
export { loadImage } from './image/image-file.js';
export { AuditFailure } from './inspect/audit/auditor.js';
export { MachineFault } from './machine/fault.js';
export { Measurement, type Results, type Workload } from './measure/measurement.js';
