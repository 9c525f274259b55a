import { useStore } from 'varve/react'
import { store } from '../state/store'

const SHOWN = 3

export function RecentEdits() {
  const recent = useStore(store.at('recent'))
  const items = []
  for (const { title, detail } of recent) {
    if (items.length === SHOWN) break
    // Counted from the oldest, so an edit keeps its key when another comes in front.
    items.push(
      <li key={recent.size - items.length}>
        <b>{title}</b> <span title={detail}>{detail}</span>
      </li>,
    )
  }
  return (
    <section className="card recent">
      <h2 id="recent">Recent edits</h2>
      {items.length ? (
        <ol aria-labelledby="recent">{items}</ol>
      ) : (
        <p>Double-click a cell, or press Enter on it, to make an edit.</p>
      )}
    </section>
  )
}
