/** How many bits of a hash each level of the trie uses: at most 5. */
export const BITS = 5
