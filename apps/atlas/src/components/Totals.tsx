import { useVirtualizer } from '@tanstack/react-virtual'
import { memo, useRef, type CSSProperties } from 'react'
import { useStore } from 'varve/react'
import { countryName } from '../data/countries'
import { formatNumber } from '../data/text'
import { totals, worldTotal } from '../state/totals'

const ITEM_HEIGHT = 38

const Total = memo(function Total({ index, count }: { index: number; count: number }) {
  const [total, percent] = useStore(totals, (all) => {
    const total = all.get(index)
    // Rounded, so that a small change in the largest country redraws no other.
    return [
      total,
      Math.ceil((100 * (total?.population ?? 0)) / (all.first()?.population || 1)),
    ] as const
  })
  if (!total) return null
  return (
    <li aria-posinset={index + 1} aria-setsize={count} style={{ top: index * ITEM_HEIGHT }}>
      <span className="country" data-code={total.country}>
        {countryName(total.country)}
      </span>
      <span className="total">{formatNumber(total.population)}</span>
      <span className="bar" style={{ '--share': `${percent}%` } as CSSProperties} />
    </li>
  )
})

function WorldTotal() {
  const total = useStore(worldTotal)
  const isPending = useStore(totals.isPending)
  return <span title="All countries">{isPending && !total ? '' : formatNumber(total)}</span>
}

export function Totals() {
  const scroller = useRef<HTMLDivElement>(null)
  const count = useStore(totals, (all) => all.size)
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ITEM_HEIGHT,
  })
  return (
    <section className="card totals" aria-busy={useStore(totals.isPending)}>
      <h2>
        <span id="totals">Population by country</span>
        <WorldTotal />
      </h2>
      <div ref={scroller} className="scroller" role="group" aria-labelledby="totals" tabIndex={0}>
        <ol style={{ height: virtualizer.getTotalSize() }}>
          {virtualizer.getVirtualIndexes().map((index) => (
            <Total key={index} index={index} count={count} />
          ))}
        </ol>
      </div>
    </section>
  )
}
