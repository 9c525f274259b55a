<script setup lang="ts">
import { useStore } from 'varve/vue'
import { onTitleKey, saveTitle } from '../editing'
import { actions, todos } from '../store'

const props = defineProps<{ id: string }>()
const todo = useStore(() => todos.at(props.id))
</script>

<template>
  <li v-if="todo">
    <input
      type="checkbox"
      :checked="todo.done"
      :aria-label="todo.title"
      @change="actions.toggle(id)"
    />
    <!-- Without v-memo, any render of the row would replace what is being typed. -->
    <textarea
      v-memo="[todo.title]"
      rows="1"
      aria-label="Title"
      spellcheck="false"
      :data-id="id"
      :value="todo.title"
      @blur="saveTitle"
      @keydown="onTitleKey"
    />
    <button :aria-label="`Delete ${todo.title}`" @click="actions.remove(id)">×</button>
  </li>
</template>
