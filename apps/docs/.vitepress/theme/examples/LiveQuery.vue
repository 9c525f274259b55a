<script setup lang="ts">
import { useBinding, useStore } from 'varve/vue'
import { ref, watch } from 'vue'
import ExampleFrame from './ExampleFrame.vue'
import { createLeaderboard } from './live-query'

const board = createLeaderboard(10_000)
const search = useBinding(board.search)
const leaders = useStore(board.leaders)
const matches = useStore(board.matches)

let testedBefore = board.rowsTested()
const tested = ref(testedBefore)
watch([search, leaders], () => {
  tested.value = board.rowsTested() - testedBefore
  testedBefore = board.rowsTested()
})

const rows = (count: number) => `${count.toLocaleString('en')} ${count === 1 ? 'row' : 'rows'}`
</script>

<template>
  <ExampleFrame title="A live query" hint="The top five of 10,000. Search, or give out points.">
    <div class="row">
      <input v-model="search" type="search" aria-label="Name" placeholder="Search, such as otter" />
    </div>
    <TransitionGroup name="rank" tag="div">
      <div v-for="player in leaders" :key="player.id" class="row">
        <span class="name">{{ player.name }}</span>
        <span class="number">{{ player.score.toLocaleString('en') }}</span>
        <button :aria-label="`Add 25 to ${player.name}`" @click="board.addPoints(player.id, 25)">
          +25
        </button>
      </div>
    </TransitionGroup>
    <div v-if="matches === 0" class="row">No player has such a name.</div>
    <template #status>
      Found {{ rows(matches) }}. The filter last ran on <strong>{{ rows(tested) }}</strong>.
    </template>
  </ExampleFrame>
</template>
