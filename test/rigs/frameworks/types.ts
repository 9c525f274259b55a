// Compiled, never run: what each adapter's types give and refuse.
import type { Signal } from '@angular/core'
import { from, type Observable } from 'rxjs'
import type { Accessor } from 'solid-js'
import type { Readable, Writable } from 'svelte/store'
import { createStore, toObservable, view } from 'varve'
import { injectStore } from 'varve/angular'
import * as solid from 'varve/solid'
import * as svelte from 'varve/svelte'
import * as vue from 'varve/vue'
import { shallowRef } from 'vue'

const store = createStore({ form: { title: '' }, rows: [1] })
const form = store.at('form')
const count = view(store.at('rows')).count()

vue.useStore(shallowRef(count)).value satisfies number
vue.useStore(
  () => form,
  ({ title }) => title,
).value satisfies string
vue.useBinding(form).value.title = 'new'
// @ts-expect-error -- a snapshot is read-only
vue.useStore(form).value.title = 'new'
// @ts-expect-error -- a view cannot be written
vue.useBinding(count)

svelte.useStore(() => count).current satisfies number
svelte.useBinding(() => form).current.title = 'new'
svelte.toSvelteStore(form) satisfies Writable<{ title: string }>
svelte.toSvelteStore(form, ({ title }) => title) satisfies Readable<string>
// @ts-expect-error -- only a binding can be assigned
svelte.useStore(count).current = 1
// @ts-expect-error -- a view cannot be written
svelte.toSvelteStore(count).set(1)

solid.useStore(
  () => form,
  ({ title }) => title,
) satisfies Accessor<string>
injectStore(() => count) satisfies Signal<number>
from(toObservable(count)) satisfies Observable<number>
// @ts-expect-error -- the values keep their type
from(toObservable(count)) satisfies Observable<string>
