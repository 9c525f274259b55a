// Opening and closing issues, and where the focus goes.
import { addIssue } from '../state/edits'
import { openIssue } from '../state/people'
import { ui } from '../state/store'

export function closeIssue() {
  const id = openIssue.get()
  if (id === null) return
  openIssue.set(null)
  document.getElementById(`card-${id}`)?.focus()
}

export function startIssue(status = ui.get().column) {
  // A search would hide the new card.
  ui.at('search').set('')
  openIssue.set(addIssue(status))
  document.querySelector(`[data-status="${status}"] .cards`)?.scrollTo(0, 0)
}

/** The card that an arrow key leads to. Sideways, it is the nearest one in the next column with any. */
export function cardToward(key: string, card: HTMLElement): HTMLElement | undefined {
  const cardsOf = (column: Element) => [...column.querySelectorAll<HTMLElement>('.card')]
  const column = card.closest('.column')!
  if (key === 'ArrowUp' || key === 'ArrowDown') {
    const cards = cardsOf(column)
    return cards[cards.indexOf(card) + (key === 'ArrowUp' ? -1 : 1)]
  }
  if (key !== 'ArrowLeft' && key !== 'ArrowRight') return
  const columns = [...document.querySelectorAll('.column:has(.card)')]
  const next = columns[columns.indexOf(column) + (key === 'ArrowLeft' ? -1 : 1)]
  const distance = (other: Element) =>
    Math.abs(other.getBoundingClientRect().top - card.getBoundingClientRect().top)
  return next && cardsOf(next).sort((a, b) => distance(a) - distance(b))[0]
}
