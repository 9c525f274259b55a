/** The most entries that a leaf holds, and the most children that a branch has. At least 4. */
export const WIDTH = 32
