import { createApp } from 'vue'
import { finishPage } from '../page'
import App from './App.vue'

createApp(App).mount('main')
finishPage()
