import type { Cell } from '../inspect/outline'
import { countOf, formatCount, previewOf, shorten } from '../inspect/preview'
import type { Recorder, Step } from '../recording/recorder'
import { element, onKeys, setText } from './dom'
import type { Session } from './session'
import { createWindowedList } from './windowed-list'

const ARGUMENTS_SHOWN = 8

const fullLabelOf = (step: Step) => String(step.label || 'Unlabelled')
export const labelOf = (step: Step): string => shorten(fullLabelOf(step))

function clockTime(time: number): string {
  const date = new Date(time)
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, '0')}`
}

function cellsOf(step: Step): Cell[] {
  const { id, parent, origin, args = [], time } = step
  const cells: Cell[] = [
    ['id', `#${id}`],
    ['label', labelOf(step)],
    ['args', args.slice(0, ARGUMENTS_SHOWN).map(previewOf).join(', ')],
  ]
  if (parent !== undefined && parent !== id - 1) cells.push(['badge fork', `from #${parent}`])
  if (origin) cells.push(['badge', origin])
  cells.push(['time', clockTime(time)])
  return cells
}

function noteOnUnrecorded({ paused, missed, filteredOut }: Recorder): string {
  if (paused) return ` · paused, ${countOf(missed, 'commit')} since`
  return filteredOut > 0 ? ` · ${formatCount(filteredOut)} filtered since` : ''
}

/** The steps of every branch in the order in which they happened, with a filter. */
export function createTimeline(session: () => Session) {
  let steps: Step[] = []
  let branch = new Set<Step>()
  let drawn: { selected: Step; index: number; filter: string; height: number } | undefined

  const list = createWindowedList({
    id: 'step',
    role: 'listbox',
    label: 'Steps',
    rowAt(index) {
      const step = steps[index]!
      const { current } = session().recorder
      const place = !branch.has(step) ? 'aside' : step.id > current.id ? 'ahead' : 'behind'
      return {
        cells: cellsOf(step),
        attributes: {
          role: 'option',
          'aria-posinset': index + 1,
          'aria-setsize': steps.length,
          'aria-current': step === current ? 'step' : undefined,
          'aria-description': place === 'aside' ? 'On another branch' : undefined,
          'data-place': place,
        },
      }
    },
    onMove: (index) => session().select(steps[index]),
  })
  function jumpToSelected() {
    const { recorder, selected } = session()
    if (recorder.has(selected)) session().jump(selected)
  }
  list.element.addEventListener('dblclick', jumpToSelected)
  onKeys(list.element, { Enter: jumpToSelected })

  const filter = element('input', {
    type: 'search',
    placeholder: 'Filter by label',
    'aria-label': 'Filter by label',
    spellcheck: false,
  })
  filter.addEventListener('input', () => {
    session().labelFilter = filter.value
    session().onChange()
  })
  const total = element('span', { class: 'note' })
  const empty = element('p', { class: 'empty' }, 'No step has such a label.')

  function render() {
    const { recorder, selected, labelFilter: text } = session()
    const wanted = text.trim().toLowerCase()
    const all = recorder.steps
    steps = wanted ? all.filter((step) => fullLabelOf(step).toLowerCase().includes(wanted)) : all
    branch = new Set(recorder.branch)
    if (filter.value !== text) filter.value = text
    const matching = wanted ? `${formatCount(steps.length)} of ` : ''
    setText(total, `${matching}${countOf(all.length, 'step')}${noteOnUnrecorded(recorder)}`)
    empty.hidden = steps.length > 0

    // While old steps drop off the top, the selected one keeps its place on the screen.
    const index = steps.indexOf(selected)
    const height = list.element.clientHeight
    const isSameView =
      drawn?.selected === selected && drawn.filter === text && drawn.height === height
    list.render(steps.length, index, index < 0 ? 0 : isSameView ? index - drawn!.index : 'reveal')
    drawn = { selected, index, filter: text, height }
  }

  const bar = element('div', { class: 'bar' }, filter, total)
  return { element: element('div', { class: 'timeline' }, bar, empty, list.element), render }
}
