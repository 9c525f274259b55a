import { fireEvent, screen } from '@testing-library/dom'
import { expect, it } from 'vitest'
import { actAndWait } from './client'

/** Starts the first example of a page of the manual, which is the same app on each, and uses it. */
export function itRunsFirstExample(store, start) {
  it("runs the manual's first example", async () => {
    document.body.innerHTML = '<div id="root"><app-root></app-root></div><div id="app"></div>'
    await actAndWait(start)
    const before = store.get()
    fireEvent.input(await screen.findByDisplayValue('Write'), { target: { value: 'Read' } })
    fireEvent.click(screen.getByText('Add'))
    await screen.findByDisplayValue('New')
    expect([...store.get().todos.values()]).toEqual([{ title: 'Read' }, { title: 'New' }])
    store.set(before)
    await screen.findByDisplayValue('Write')
    expect(screen.getAllByRole('textbox')).toHaveLength(1)
  })
}
