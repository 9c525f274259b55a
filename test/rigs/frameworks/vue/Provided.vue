<script setup>
import { useStore } from 'varve/vue'
import { inject } from 'vue'

defineProps(['show'])
const state = useStore(inject('store'))
</script>

<template>
  <h1>{{ show(state.title) }}</h1>
  <p v-for="row in state.rows" :key="row">{{ row }}</p>
</template>
