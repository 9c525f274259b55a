import { ChangeDetectionStrategy, Component, inject, InjectionToken, input } from '@angular/core'
import { injectStore } from 'varve/angular'

export const PROPS = new InjectionToken('the props that never change')

const changeDetection = ChangeDetectionStrategy.OnPush

@Component({ changeDetection, selector: 'x-reader', template: '{{ use.show(value()) }}' })
export class Reader {
  arg = input.required()
  use = inject(PROPS).use
  value = injectStore(
    () => this.use.source(this.arg()),
    this.use.select && ((all) => this.use.select(all, this.arg())),
    this.use.equals,
  )
}

@Component({
  changeDetection,
  imports: [Reader],
  template: '@for (id of ids(); track id) { <x-reader [arg]="id" /> }',
})
export class List {
  ids = injectStore(inject(PROPS).ids)
}

@Component({
  changeDetection,
  template: `
    @for (row of state().rows; track row) {
      <p>{{ row }}</p>
    }
    @for (entry of state().byId; track entry[0]) {
      <p>{{ entry[0] }}={{ entry[1] }}</p>
    }
  `,
})
export class Items {
  state = injectStore(inject(PROPS).store)
}

@Component({
  changeDetection,
  selector: 'x-page',
  template: `
    <h1>{{ show(state().title) }}</h1>
    @for (row of state().rows; track row) {
      <p>{{ row }}</p>
    }
  `,
})
export class Page {
  show = inject(PROPS).show
  state = injectStore(inject(PROPS).store)
}
