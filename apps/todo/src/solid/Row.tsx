import { useStore } from 'varve/solid'
import { onTitleKey, saveTitle } from '../editing'
import { actions, todos } from '../store'

export function Row(props: { id: string }) {
  const title = useStore(() => todos.at(props.id, 'title'))
  const done = useStore(() => todos.at(props.id, 'done'))

  return (
    <li>
      <input
        type="checkbox"
        checked={done()}
        aria-label={title()}
        onChange={() => actions.toggle(props.id)}
      />
      <textarea
        rows="1"
        aria-label="Title"
        spellcheck={false}
        data-id={props.id}
        value={title() ?? ''}
        onBlur={saveTitle}
        onKeyDown={onTitleKey}
      />
      <button aria-label={`Delete ${title()}`} onClick={() => actions.remove(props.id)}>
        ×
      </button>
    </li>
  )
}
