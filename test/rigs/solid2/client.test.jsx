import { hydrate, render } from '@solidjs/web'
import { onTestFinished } from 'vitest'
import { createDriver } from '../frameworks/solid/driver'
import { describeInClient } from '../frameworks/suite/client'

// Solid's testing library has no release for Solid 2.
function renderInContainer(ui) {
  const container = document.createElement('div')
  const unmount = render(ui, container)
  onTestFinished(() => unmount())
  return { container, unmount }
}

describeInClient('Solid 2', createDriver(renderInContainer, hydrate))
