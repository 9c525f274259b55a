import { createHistory, createStore, ImmutableVector } from 'varve'

const PICTURE = ['............', '.##......##.', '............', '..#......#..', '...######...']

export function createCanvas() {
  const cells = createStore(ImmutableVector.from([...PICTURE.join('')].map((cell) => cell === '#')))
  const history = createHistory(cells)

  const { flip, invert } = cells.actions({
    flip(draft, index: number) {
      draft.update(index, (isOn) => !isOn)
    },
    // Many edits in one action are one step.
    invert(draft) {
      for (let index = 0; index < draft.size; index++) draft.update(index, (isOn) => !isOn)
    },
  })

  return { cells, history, flip, invert }
}
