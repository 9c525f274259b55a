import { immerable } from 'immer'
import type { ComponentType, JSX, ReactElement, ReactNode } from 'react'
import type { ImmutableVector, Store } from 'varve'
import { typeOf } from './expect-type'

declare class Money {
  private cents: number
  add(other: Money): Money
}

export class Client {
  #open = true
  readonly hosts: readonly string[] = []
  isOpen = () => this.#open
}

interface Foreign {
  node: HTMLElement
  socket: WebSocket
  url: URL
  query: URLSearchParams
  file: File
  label: ReactNode
  icon: ReactElement<{ size: number }>
  element: JSX.Element
  component: ComponentType<{ size: number }>
  money: Money
  client: Client
}

declare const foreign: Foreign
declare const store: Store<Foreign & { prices: ImmutableVector<Money> }>

const state = store.get()
typeOf(state.node).is<HTMLElement>()
typeOf(state.socket).is<WebSocket>()
typeOf(state.url).is<URL>()
typeOf(state.query).is<URLSearchParams>()
typeOf(state.file).is<File>()
typeOf(state.icon).is<Foreign['icon']>()
typeOf(state.element).is<JSX.Element>()
typeOf(state.component).is<Foreign['component']>()
typeOf(state.client).is<Client>()
typeOf(state.label).is<ReactNode>()
document.body.append(store.at('node').get())
store.at('url', 'href').get()

store.update((d) => {
  const all: Foreign = d
  for (const source of [foreign, store.get(), all]) {
    d.node = source.node
    d.label = source.label
    d.icon = source.icon
    d.component = source.component
    d.client = source.client
  }
  typeOf(d.money).is<Money>()
  d.prices.push(d.money.add(foreign.money))
  // @ts-expect-error a look-alike is no instance
  d.prices.push({ add: (other) => other })
})

// A class that can be drafted is writable in a recipe, and still of its class.
class Order {
  [immerable] = true
  private secret = 1
  lines: readonly string[] = []
}

class Ticket {
  [immerable] = true
  private secret = 1
  readonly seat: number = 1
}

declare const orders: Store<{ order: Order; ticket: Ticket }>
orders.update((d) => {
  d.order.lines.push('a')
  d.order = orders.get().order
  d.ticket.seat = 2
  d.ticket = new Ticket()
  return [d.order satisfies Order, orders.get().ticket satisfies Ticket]
})

// A record with the fields of a React element is state like any other.
declare const blocks: Store<{ readonly type: string; readonly props: string[]; key: string | null }>
blocks.update((d) => (d.type = 'text'))
// @ts-expect-error read-only in a snapshot
blocks.get().props.push('a')
