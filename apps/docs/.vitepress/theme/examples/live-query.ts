import { createStore, ImmutableMap, view } from 'varve'

const ADJECTIVES = ['Amber', 'Brisk', 'Calm', 'Dusty', 'Eager', 'Frosty', 'Gentle']
const ANIMALS = ['Otter', 'Heron', 'Lynx', 'Marten', 'Pike', 'Raven']

export function createLeaderboard(count: number) {
  const rows = Array.from({ length: count }, (_, id) => ({
    id,
    name: `${ADJECTIVES[id % 7]} ${ANIMALS[id % 6]} ${id}`,
    score: (id * 7919) % count,
  }))
  const store = createStore({ search: '', players: ImmutableMap.keyBy(rows, (row) => row.id) })
  const search = store.at('search')

  let rowsTested = 0
  const matching = view(store.at('players')).filter(search, (player, text) => {
    rowsTested++
    return player.name.toLowerCase().includes(text.trim().toLowerCase())
  })
  const leaders = matching.sortBy((player) => player.score, { descending: true }).slice(0, 5)

  const { addPoints } = store.actions({
    addPoints(draft, id: number, points: number) {
      draft.players.get(id)!.score += points
    },
  })

  return { search, leaders, matches: matching.count(), addPoints, rowsTested: () => rowsTested }
}
