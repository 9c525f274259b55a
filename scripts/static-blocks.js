/**
 * React Native's Babel preset refuses static blocks. Asked to remove them, esbuild would also turn
 * their classes' private fields into WeakMaps, so each becomes a field that runs the same code.
 */
export const withoutStaticBlocks = (source) =>
  source.replace(
    /^( +)static (\{$.*?^\1\})$/gms,
    (_, indent, block, offset) => `${indent}static #block${offset} = (() => ${block})();`,
  )
