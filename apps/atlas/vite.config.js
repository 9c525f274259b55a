import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { places } from './places-plugin.js'

export default defineConfig({ base: './', plugins: [react(), places()] })
