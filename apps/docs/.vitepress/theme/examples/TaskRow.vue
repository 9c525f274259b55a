<script setup lang="ts">
import { useStore } from 'varve/vue'
import type { Tasks } from './rows-by-id'

const { model, id } = defineProps<{ model: Tasks; id: number }>()
const task = useStore(() => model.tasks.at(id))

// Not reactive, or counting a render would cause another.
let renders = 0
const countRender = () => (++renders === 1 ? '1 render' : `${renders} renders`)
</script>

<template>
  <label class="row">
    <input type="checkbox" :checked="task?.done" @change="model.toggle(id)" />
    <span class="name" :class="{ done: task?.done }">{{ task?.title }}</span>
    <span :key="String(task?.done)" class="badge" :class="{ flash: renders > 0 }">
      {{ countRender() }}
    </span>
  </label>
</template>
