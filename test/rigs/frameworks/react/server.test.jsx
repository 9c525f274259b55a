import { renderToString } from 'react-dom/server'
import { describeOnServer } from '../suite/server'
import { Page } from './components'

describeOnServer(process.env.RENDERER, (props) => renderToString(<Page {...props} />))
