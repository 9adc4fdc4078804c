/** The shipped images. A test of what programs can count on runs on every one of them. */

export const SHIPPED_IMAGES = ['tight', 'classic', 'stop-the-world', 'snapshot'];
