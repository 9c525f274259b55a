<script setup>
import { useStore } from 'varve/vue'

const props = defineProps(['store'])
const state = useStore(props.store)
</script>

<template>
  <p v-for="row in state.rows" :key="row">{{ row }}</p>
  <p v-for="[id, n] in state.byId" :key="id">{{ id }}={{ n }}</p>
</template>
