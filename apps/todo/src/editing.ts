// Text stays in its field while it is typed, and reaches the store as one undo step. A title's
// field names its todo in `data-id`.
import { actions, todos } from './store'

type Field = HTMLInputElement | HTMLTextAreaElement

/** What the store has for a field. That is nothing for the field of a new todo. */
export const storedText = ({ dataset: { id } }: Field) => (id && todos.get().get(id)?.title) ?? ''

export function addTodo(event: Event) {
  event.preventDefault()
  const form = event.target as HTMLFormElement
  const title = form.querySelector('input')!.value.trim()
  // A random id, so that todos added in two tabs at once do not collide.
  if (title) actions.add(Math.random().toString(36).slice(2), title)
  form.reset()
}

export function saveTitle(event: Event) {
  const field = event.target as Field
  const text = (field.value = field.value.trim())
  if (text) actions.rename(field.dataset.id!, text)
  else actions.remove(field.dataset.id!)
}

export function onTitleKey(event: KeyboardEvent) {
  const field = event.target as Field
  if (event.isComposing) return
  if (event.key === 'Escape') field.value = storedText(field)
  if (event.key !== 'Enter') return
  event.preventDefault()
  saveTitle(event)
}
