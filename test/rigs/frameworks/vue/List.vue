<script setup>
import { useStore } from 'varve/vue'
import Reader from './Reader.vue'

const props = defineProps(['ids', 'use'])
const shown = useStore(props.ids)
</script>

<template><Reader v-for="id in shown" :key="id" :use :arg="id" /></template>
