import { mount } from 'svelte'
import { finishPage } from '../page'
import App from './App.svelte'

mount(App, { target: document.querySelector('main')! })
finishPage()
