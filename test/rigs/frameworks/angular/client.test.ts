import '@angular/compiler'
import { ApplicationRef } from '@angular/core'
import { TestBed } from '@angular/core/testing'
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser'
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing'
import { render } from '@testing-library/angular'
import { createStore } from 'varve'
import { injectStore } from 'varve/angular'
import { expect, it } from 'vitest'
import { actAndWait, describeInClient } from '../suite/client'
import * as components from './components'
import { itRunsFirstExample } from '../suite/manual'
import { store as exampleStore } from './generated/store'
import { Greeting } from './generated/request'

TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting())

const provide = (props) => ({ provide: components.PROPS, useValue: props })

describeInClient('Angular', {
  async act(run) {
    await actAndWait(run)
    await actAndWait(() => {})
  },
  async render(name, props) {
    // The test bed holds one component at a time, so the one before it lives on without the bed.
    TestBed.resetTestingModule()
    const { container, fixture } = await render(components[name], {
      providers: [provide(props)],
      inputs: 'arg' in props ? { arg: props.arg } : {},
      configureTestBed: (bed) =>
        bed.configureTestingModule({ teardown: { destroyAfterEach: false } }),
    })
    return {
      container,
      update: ({ arg }) => fixture.componentRef.setInput('arg', arg),
      unmount: () => fixture.destroy(),
    }
  },
  async hydrate(container, props) {
    // Angular looks for its marker among the children of <body>.
    const marker = [...container.childNodes].find(({ data }) => data === 'nghm')
    document.body.prepend(marker)
    const providers = [provide(props), provideClientHydration()]
    const app = await bootstrapApplication(components.Page, { providers })
    await app.injector.get(ApplicationRef).whenStable()
    return () => app.destroy()
  },
})

it('is up to date at once in a service, with no change detection', () => {
  const store = createStore(1)
  const count = TestBed.runInInjectionContext(() => injectStore(store))
  expect(count()).toBe(1)
  store.set(2)
  expect(count()).toBe(2)
})

it('says so outside an injection context', () => {
  expect(() => injectStore(createStore(1))).toThrow(
    /injectStore\(\) can only be used within an injection context/,
  )
})

it("runs the manual's store for each request", async () => {
  expect((await render(Greeting)).container.textContent).toBe('guest')
})

itRunsFirstExample(exampleStore, () => import('./generated/main'))
