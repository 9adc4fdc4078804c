/** The shipped images. A test of what programs can count on runs on every one of them. */

export const SHIPPED_IMAGES = ['tight', 'classic', 'stop-the-world', 'snapshot'];

/** Those of them with the concurrent collector, for tests of how that one works. */
export const CONCURRENT_IMAGES = ['tight', 'classic'];
