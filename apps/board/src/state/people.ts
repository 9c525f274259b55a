import { createStore, view } from 'varve'
import { presence } from 'varve/yjs'
import * as z from 'zod/mini'
import { awareness } from './connection'

export const LONGEST_NAME = 40

const NAME_KEY = 'board-name'
const BIRDS = 'Avocet Curlew Dunlin Egret Finch Heron Ibis Kestrel Lark Osprey Plover Wren'.split(
  ' ',
)

const Person = z.object({
  name: z.string().check(z.maxLength(LONGEST_NAME)),
  hue: z.number(),
  /** The id of the issue that they have open. */
  open: z.nullable(z.string()),
})

export type Person = Readonly<z.infer<typeof Person>>

export const me = createStore<Person>({
  name: localStorage.getItem(NAME_KEY) ?? `Guest ${BIRDS[awareness.clientID % BIRDS.length]}`,
  hue: awareness.clientID % 359,
  open: null,
})

me.at('name').subscribe((name) => localStorage.setItem(NAME_KEY, name))

export const openIssue = me.at('open')

export const others = presence(awareness, me, { validate: Person })

/** By an issue's id, the others who have it open. */
export const visitors = view(others).groupBy((person) => person.open)
