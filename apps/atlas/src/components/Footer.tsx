import { useStore } from 'varve/react'
import { countPlaces, formatNumber } from '../data/text'
import { selection } from '../state/selection'
import { shown } from '../state/query'
import { places } from '../state/store'

export function Footer() {
  const total = useStore(places, (rows) => rows.size)
  const matches = useStore(shown, (rows) => rows.size)
  const selected = useStore(selection.at('size'))
  return (
    <footer>
      <p role="status" aria-label="Row count">
        {matches < total && `${formatNumber(matches)} of `}
        {countPlaces(total)}
        {selected > 0 && ` · ${formatNumber(selected)} selected`}
      </p>
      <p>
        Data from <a href="https://www.geonames.org/">GeoNames</a>,{' '}
        <a href="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</a>. The feed is made up.
      </p>
    </footer>
  )
}
