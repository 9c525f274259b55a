const paths = {
  above: 'M3 13h10M8 2.5v7M4.5 6h7',
  below: 'M3 3h10M8 6.5v7M4.5 10h7',
  down: 'M8 3v10M4 9l4 4 4-4',
  grow: 'M2 12l4-4 2.5 2.5L14 5M10.5 5H14v3.5',
  redo: 'M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9zM10.3 10.3L14 14',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9',
  undo: 'M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7',
  up: 'M8 13V3M4 7l4-4 4 4',
}

export type IconName = keyof typeof paths

export const Icon = ({ name }: { name: IconName }) => (
  <svg className="icon" viewBox="0 0 16 16" aria-hidden>
    <path d={paths[name]} />
  </svg>
)
