<script setup lang="ts">
import { useBinding, useStore } from 'varve/vue'
import { addTodo } from '../editing'
import * as saving from '../saving'
import {
  actions,
  activeCount,
  doneCount,
  emptyText,
  FILTERS,
  history,
  shownIds,
  store,
} from '../store'
import Row from './Row.vue'

const ids = useStore(store, shownIds)
const filter = useBinding(store.at('filter'))
const steps = useStore(history)
const status = useStore(saving.status)
const problem = useStore(saving.problem)
const empty = useStore(emptyText)
const left = useStore(activeCount)
const done = useStore(doneCount)
</script>

<template>
  <header>
    <h1>Todo</h1>
    <output id="status" aria-label="Save status" :class="status">{{
      saving.STATUS_TEXT[status]
    }}</output>
    <button :aria-disabled="!steps.canUndo" @click="history.undo()">Undo</button>
    <button :aria-disabled="!steps.canRedo" @click="history.redo()">Redo</button>
  </header>
  <p id="problem" role="alert">{{ problem }}</p>
  <div class="card">
    <form id="add" @submit="addTodo">
      <input id="new" aria-label="New todo" placeholder="What needs doing?" autocomplete="off" />
      <button class="primary">Add</button>
    </form>
    <ul id="list" aria-label="Todos">
      <Row v-for="id in ids" :id="id" :key="id" />
    </ul>
    <p id="empty">{{ empty }}</p>
    <footer>
      <output aria-label="Todos left">{{ left }} left</output>
      <div id="filters" role="radiogroup" aria-label="Show">
        <label v-for="(name, value) in FILTERS" :key="value">
          <input v-model="filter" type="radio" name="filter" :value="value" />{{ name }}
        </label>
      </div>
      <button :aria-disabled="done === 0" @click="actions.clearDone()">Clear done</button>
    </footer>
  </div>
</template>
