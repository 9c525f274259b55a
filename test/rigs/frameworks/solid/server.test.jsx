import { renderToString } from 'solid-js/web'
import { expect, it } from 'vitest'
import { textOf } from '../suite/page'
import { describeOnServer } from '../suite/server'
import { Page } from './components'
import { Page as ExamplePage } from './generated/request'

describeOnServer('Solid', (props) => renderToString(() => <Page {...props} />))

it("runs the manual's store for each request", async () => {
  expect(textOf(renderToString(() => <ExamplePage user="Ann" />))).toBe('Ann')
})
