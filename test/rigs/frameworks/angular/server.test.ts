import '@angular/compiler'
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser'
import { provideServerRendering, renderApplication } from '@angular/platform-server'
import { describeOnServer } from '../suite/server'
import { Page, PROPS } from './components'

describeOnServer('Angular', async (props) => {
  const providers = [
    { provide: PROPS, useValue: props },
    provideServerRendering(),
    provideClientHydration(),
  ]
  const html = await renderApplication(
    (context) => bootstrapApplication(Page, { providers }, context),
    { document: '<x-page></x-page>' },
  )
  return /<body>(.*)<\/body>/s.exec(html)[1]
})
