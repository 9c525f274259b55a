// The option `validate` of the add-ons: a Standard Schema, or a function that throws or returns `false`.
import { isObject, VarveError } from '@varve/collections/protocol'

/** The part of a Standard Schema (Zod, Valibot, ArkType and others) that is used. */
export interface Schema {
  readonly '~standard': { validate(value: unknown): Verdict | Promise<Verdict> }
}

interface Verdict {
  readonly value?: unknown
  readonly issues?:
    | readonly {
        readonly message: string
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined
      }[]
    | undefined
}

type Issues = NonNullable<Verdict['issues']>

type Validator<Rest extends unknown[]> = Schema | ((value: unknown, ...rest: Rest) => unknown)

const MAX_ISSUES_SHOWN = 3

// Some schemas are functions too, so this is asked first.
const isSchema = (validator: object): validator is Schema => !!(validator as Schema)['~standard']

export const isValidator = (given: object): boolean =>
  typeof given === 'function' || isSchema(given)

/** Gives the validator's answer, which may be a promise. Only a function gets `rest`. */
export const askValidator = <Rest extends unknown[]>(
  validator: Validator<Rest>,
  value: unknown,
  ...rest: Rest
): unknown =>
  isSchema(validator) ? validator['~standard'].validate(value) : validator(value, ...rest)

function describe({ message, path = [] }: Issues[number]): string {
  const keys = path.map((part) => String(isObject(part) ? part.key : part))
  return keys.length ? `${keys.join('.')}: ${message}` : message
}

/** The error that a validator's answer stands for, unless it has accepted the value. */
export function rejectionIn(validator: object, answer: unknown): VarveError | undefined {
  const issues: Issues | false | undefined = isSchema(validator)
    ? (answer as Verdict).issues
    : answer === false && [{ message: 'it returned false.' }]
  if (!issues) return undefined
  const reasons = issues.slice(0, MAX_ISSUES_SHOWN).map(describe).join('; ')
  return new VarveError('validation-failed', `validate refused it: ${reasons}`, { cause: issues })
}
