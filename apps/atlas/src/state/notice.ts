import { createStore } from 'varve'

const SHOWN_FOR_MS = 8000

/** A passing message, or the empty string. */
export const notice = createStore('')

let timer: ReturnType<typeof setTimeout> | undefined

export function notify(message: string) {
  notice.set(message)
  clearTimeout(timer)
  timer = setTimeout(() => notice.set(''), SHOWN_FOR_MS)
}
