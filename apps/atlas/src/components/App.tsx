import { Grid } from '../grid/Grid'
import { Footer } from './Footer'
import { Notice } from './Notice'
import { RecentEdits } from './RecentEdits'
import { Reset, SaveStatus } from './Saving'
import { Shortcuts } from './Shortcuts'
import { Timeline } from './Timeline'
import { Toolbar } from './Toolbar'
import { Totals } from './Totals'

/** Only the layout. Each part subscribes to what it shows, so this renders once. */
export const App = () => (
  <div className="app">
    <header className="masthead">
      <img src="favicon.svg" alt="" width="26" height="26" />
      <h1>Atlas</h1>
      <p className="tagline">The world’s towns and cities, in one Varve store</p>
      <SaveStatus />
      <Reset />
      <Shortcuts />
    </header>
    <main>
      <Toolbar />
      <Grid />
      <Timeline />
    </main>
    <Footer />
    <aside>
      <Totals />
      <RecentEdits />
    </aside>
    <Notice />
  </div>
)
