import { render } from 'solid-js/web'
import { finishPage } from '../page'
import { App } from './App'

render(() => <App />, document.querySelector('main')!)
finishPage()
