import { bind, find } from './dom'
import { actions, todos } from './store'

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

  function save() {
    const text = (title.value = title.value.trim())
    if (text) actions.rename(id, text)
    else actions.remove(id)
  }

  checkbox.onchange = () => actions.toggle(id)
  remove.onclick = () => actions.remove(id)
  title.onblur = save
  title.onkeydown = (event) => {
    if (event.isComposing) return
    if (event.key === 'Escape') title.value = title.defaultValue
    if (event.key !== 'Enter') return
    event.preventDefault()
    save()
  }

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
