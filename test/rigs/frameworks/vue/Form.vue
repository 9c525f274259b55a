<script setup>
import { useBinding } from 'varve/vue'

const props = defineProps(['store', 'field'])
const text = useBinding(() => props.store.at('form', props.field))
const form = useBinding(props.store.at('form'))
</script>

<template>
  <input v-model="text" />
  <input v-model="form.title" />
  <input v-for="(tag, index) in form.tags" :key="index" v-model="tag.text" />
</template>
