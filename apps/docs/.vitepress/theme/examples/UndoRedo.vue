<script setup lang="ts">
import { useStore } from 'varve/vue'
import ExampleFrame from './ExampleFrame.vue'
import { createCanvas } from './undo-redo'

const { cells, history, flip, invert } = createCanvas()
const picture = useStore(cells, (all) => all.toArray())
const steps = useStore(history)
const lastStep = useStore(history, ({ entries, current }) =>
  entries.find(({ id, parent }) => id === current && parent !== undefined),
)
</script>

<template>
  <ExampleFrame title="Undo and redo" hint="Click some cells, then take it back.">
    <div class="row">
      <button :disabled="!steps.canUndo" @click="history.undo()">Undo</button>
      <button :disabled="!steps.canRedo" @click="history.redo()">Redo</button>
      <button @click="invert()">Invert all</button>
    </div>
    <div class="canvas">
      <button
        v-for="(isOn, index) in picture"
        :key="index"
        :aria-label="`Cell ${index + 1}`"
        :aria-pressed="isOn"
        @click="flip(index)"
      />
    </div>
    <template #status>
      {{ lastStep ? `At step ${lastStep.id}: ${lastStep.label}` : 'At the start' }}
    </template>
  </ExampleFrame>
</template>
