import { useStore } from 'varve/react'
import { history } from '../state/store'
import { timeline } from '../state/timeline'
import { Button } from './Button'

export function Timeline() {
  const { canUndo, canRedo } = useStore(history)
  const { steps, position } = useStore(timeline)
  const last = steps.length - 1
  const label = position ? steps[position]?.label : last ? 'Start' : 'No edits yet'
  return (
    <div className="timeline">
      <div className="group">
        <Button label="Undo" icon="undo" hint="Ctrl+Z" disabled={!canUndo} onClick={history.undo} />
        <Button
          label="Redo"
          icon="redo"
          hint="Ctrl+Shift+Z"
          disabled={!canRedo}
          onClick={history.redo}
        />
      </div>
      <input
        type="range"
        aria-label="Edit timeline"
        aria-valuetext={`Step ${position} of ${last}: ${label}`}
        max={last}
        value={position}
        disabled={!last}
        onChange={(event) => history.goto(steps[event.target.valueAsNumber]!.id)}
      />
      <p>
        <b>{`${position} / ${last}`}</b> {label}
      </p>
    </div>
  )
}
