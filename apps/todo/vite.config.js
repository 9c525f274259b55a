import { svelte } from '@sveltejs/vite-plugin-svelte'
import vue from '@vitejs/plugin-vue'
import { defineConfig } from 'vite'
import solid from 'vite-plugin-solid'

export default defineConfig({
  base: './',
  plugins: [vue(), svelte(), solid()],
  // `varve` is a link to the repository's root, from where these could not be found.
  resolve: { dedupe: ['vue', 'svelte', 'solid-js'] },
  build: { rollupOptions: { input: ['index.html', 'vue.html', 'svelte.html', 'solid.html'] } },
})
