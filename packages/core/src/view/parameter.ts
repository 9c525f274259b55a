import { shallowEqual } from '../value/shallow-equal'
import { Computed, constant, isReadable, linkOf, type Link, type LinkStep } from './link'
import type { RowFunction } from './source'
import { Stage, type Operator } from './stage'
import type { Budget } from './work'

/** The user's function for a link with a parameter. It gets a key only from a map. */
export type ParameterFunction = (value: unknown, parameter: unknown, key?: unknown) => unknown

/** Gives its inputs as an array, which is the same one for as long as they are. */
function listStep(): LinkStep {
  let last: unknown[] | undefined
  return { read: (...values) => (shallowEqual(last, values) ? last : (last = values)) }
}

/** The link for a `Readable` or an array of them, and `undefined` for anything else. */
export function parameterOf(given: unknown): Link | undefined {
  if (isReadable(given)) return linkOf(given)
  if (Array.isArray(given) && given.every(isReadable))
    return new Computed(given.map(linkOf), listStep)
}

/** The link for a parameter, a fixed value, or a tuple of both. */
export function argumentOf(given: unknown): Link {
  if (isReadable(given)) return linkOf(given)
  if (!Array.isArray(given) || !given.some(isReadable)) return constant(given)
  return new Computed(given.map(argumentOf), listStep)
}

/** Takes rows and a parameter, and starts afresh when the parameter has a new value. */
export class ParameterStep implements LinkStep {
  protected readonly evaluate: RowFunction
  protected readonly stage: Stage
  private parameter: unknown

  constructor(evaluate: ParameterFunction, operator: Operator) {
    this.evaluate = (value, ...key) => evaluate(value, this.parameter, ...key)
    this.stage = new Stage(this.evaluate, operator)
  }

  read(rows: unknown, parameter: unknown): unknown {
    this.take(parameter)
    return this.stage.read(rows)
  }

  prepare(budget: Budget, rows: unknown, parameter: unknown): boolean {
    this.take(parameter)
    return this.stage.prepare(budget, rows)
  }

  positionOf(index: number): number {
    return this.stage.positionOf!(index)
  }

  protected take(parameter: unknown) {
    if (Object.is(parameter, this.parameter)) return
    this.parameter = parameter
    this.stage.restart()
  }
}
