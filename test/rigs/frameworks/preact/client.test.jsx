import { render } from '@testing-library/preact'
import { ImmutableVector } from 'varve'
import { expect, it } from 'vitest'
import { itRunsFirstExample } from '../suite/manual'
import { store } from './generated/store'

itRunsFirstExample(store, () => import('./generated/main'))

it("renders a mapped vector once the manual's hook is in place", async () => {
  const rows = ImmutableVector.of('a', 'b')
  const List = () => (
    <ul>
      rows:{' '}
      {rows.map((row) => (
        <li key={row}>{row}</li>
      ))}
    </ul>
  )
  expect(render(<List />).container.textContent).toBe('rows: ')
  await import('./generated/iterable-children')
  expect(render(<List />).container.textContent).toBe('rows: ab')
})
