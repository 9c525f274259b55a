import { renderToString } from '@solidjs/web'
import { Page } from '../frameworks/solid/components'
import { describeOnServer } from '../frameworks/suite/server'

describeOnServer('Solid 2', (props) => renderToString(() => <Page {...props} />))
