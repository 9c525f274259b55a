import type { Operation } from '../types'

/** Infers the type that `plain` is given from `run`. */
export const operation = <Output>(
  run: () => Output | Promise<Output>,
  plain?: (output: Output) => unknown,
): Operation<Output> => ({ run, plain })
