import { createStore } from 'varve'
import { persist, webStorage } from 'varve/persist'
import { todos } from './store'

export const STATUS_TEXT = {
  loading: 'Loading…',
  saving: 'Saving…',
  saved: 'Saved',
  error: 'Not saved',
}

/** Why the todos are not saved, for as long as they are not. */
export const problem = createStore('')

export const { status } = persist(todos, {
  key: 'varve-todo',
  storage: webStorage(() => localStorage),
  onError: (error) => problem.set(error.message),
})

status.subscribe((_, previous) => {
  if (previous === 'error') problem.set('')
})
