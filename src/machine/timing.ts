/** The hardware's sizes and timings. They are the yardstick for every figure, so they never change. */

export const NANOSECONDS_PER_CYCLE = 30;

export const REGISTER_COUNT = 64;
export const MICRO_STACK_DEPTH = 32;
export const MAX_CONTROL_WORDS = 128 * 1024;
/** A branch target names a word within the page of the branch. */
export const CONTROL_PAGE_WORDS = 16 * 1024;

export const STACK_SIZES: readonly number[] = [128 * 1024, 256 * 1024];
export const MAX_STACK_WORDS = 256 * 1024;
/** A D-block, the 128 stack words that share a pair of dirty flags, is `1 << D_BLOCK_SHIFT` words. */
export const D_BLOCK_SHIFT = 7;
export const BOTH_DIRTY_FLAGS = 3;

export const MAX_MEMORY_CELLS = 64 * 1024 * 1024;
export const CACHE_LINES = 4096;
/** A cache line of 8 cells is `1 << CACHE_LINE_SHIFT` words. */
export const CACHE_LINE_SHIFT = 4;

export const READ_HIT_WAIT = 1;
export const READ_MISS_WAIT = 10;
export const WRITE_WAIT = 4;

/** No access starts in the last `REFRESH_CYCLES` of each period. */
export const REFRESH_PERIOD = 520;
export const REFRESH_CYCLES = 4;

export const MULTIPLY_CYCLES = 4;
export const DIVIDE_CYCLES = 16;
export const FLOAT_CYCLES = 4;

/** A tag is a flag bit, a spare bit and six bits of type. */
export const TAG_FLAG = 0x80;
export const TAG_WITHOUT_FLAG = 0x7f;
export const TAG_TYPE = 0x3f;
