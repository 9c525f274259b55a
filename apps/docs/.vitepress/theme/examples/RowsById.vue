<script setup lang="ts">
import { useStore } from 'varve/vue'
import ExampleFrame from './ExampleFrame.vue'
import { createTasks } from './rows-by-id'
import TaskRow from './TaskRow.vue'

const COUNT = 10_000
const SHOWN = 5

const model = createTasks(COUNT)
const doneCount = useStore(model.doneCount)
</script>

<template>
  <ExampleFrame title="Rows by id" hint="Tick a task. Only its row renders again.">
    <TaskRow v-for="n in SHOWN" :id="n - 1" :key="n" :model="model" />
    <template #status>{{ doneCount }} of {{ COUNT.toLocaleString('en') }} tasks done</template>
  </ExampleFrame>
</template>
