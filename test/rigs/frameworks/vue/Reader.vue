<script setup>
import { useStore } from 'varve/vue'

const props = defineProps(['use', 'arg'])
const { source, select, equals, show } = props.use
const value = useStore(() => source(props.arg), select && ((all) => select(all, props.arg)), equals)
</script>

<template>{{ show(value) }}</template>
