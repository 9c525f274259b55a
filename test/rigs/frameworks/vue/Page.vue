<script setup>
import { provide } from 'vue'
import Provided from './Provided.vue'

const props = defineProps(['store', 'show'])
provide('store', props.store)
</script>

<template><Provided :show /></template>
