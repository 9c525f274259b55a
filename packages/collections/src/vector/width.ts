/** A node holds up to 2 ** BITS items. Tests replace this file to reach deep trees with few items. */
export const BITS: number = 5
