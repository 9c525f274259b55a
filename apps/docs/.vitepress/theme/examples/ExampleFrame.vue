<script setup lang="ts">
defineProps<{ title: string; hint: string }>()
</script>

<template>
  <section class="example" :aria-label="title">
    <header>
      <span class="live">Live</span>
      <span>{{ hint }}</span>
    </header>
    <slot />
    <footer role="status"><slot name="status" /></footer>
  </section>
</template>
