import { render } from 'svelte/server'
import { expect, it } from 'vitest'
import { textOf } from '../suite/page'
import { describeOnServer } from '../suite/server'
import Layout from './generated/Layout.svelte'
import WithRunes from './runes/Page.svelte'
import WithStores from './stores/Page.svelte'

describeOnServer('Svelte runes', (props) => render(WithRunes, { props }).body)
describeOnServer('Svelte stores', (props) => render(WithStores, { props }).body)

it("runs the manual's store for each request", async () => {
  expect(textOf(render(Layout, { props: { user: 'Ann' } }).body)).toBe('Ann')
})
