import { current, isDraft } from './produce'

/** The present value of a draft, or the value itself. */
export const undrafted = <T>(value: T): T => (isDraft(value) ? (current(value) as T) : value)
