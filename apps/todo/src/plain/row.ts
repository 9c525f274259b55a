import { onTitleKey, saveTitle } from '../editing'
import { actions, todos } from '../store'
import { bind, find } from './dom'

/** One todo's element. It subscribes to its own cursor, so an edit redraws no other row. */
export function createRow(id: string) {
  const template = find<HTMLTemplateElement>('#row').content
  const element = find('li', document.importNode(template, true))
  const checkbox = find<HTMLInputElement>('input', element)
  const title = find<HTMLTextAreaElement>('textarea', element)
  const remove = find('button', element)

  const unsubscribe = bind(todos.at(id), (todo) => {
    if (!todo) return
    checkbox.checked = todo.done
    checkbox.ariaLabel = todo.title
    remove.ariaLabel = `Delete ${todo.title}`
    // `defaultValue` is the stored title, and `value` is what is being typed over it.
    if (title.defaultValue !== todo.title) title.value = title.defaultValue = todo.title
  })

  title.dataset.id = id
  checkbox.onchange = () => actions.toggle(id)
  remove.onclick = () => actions.remove(id)
  title.onblur = saveTitle
  title.onkeydown = onTitleKey

  return {
    element,
    dispose() {
      unsubscribe()
      // Removing a focused field blurs it, and that must not write to the store.
      title.onblur = null
      element.remove()
    },
  }
}
