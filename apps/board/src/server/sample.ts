// Made-up issues. They are the same on every run, so servers that each start the board agree.
import { ImmutableMap } from 'varve'
import type { Board, Issue } from '../model/board'

/** Each team's name, hue, and the parts of the product that it owns. */
const TEAMS: [name: string, hue: number, parts: string][] = [
  [
    'Platform',
    265,
    'the job queue,the audit log,rate limits,webhooks,feature flags,the public API',
  ],
  ['Payments', 150, 'checkout,invoices,refunds,tax reports,saved cards,coupons'],
  [
    'Mobile',
    45,
    'push notifications,the share sheet,photo upload,deep links,the widget,the tab bar',
  ],
  ['Search', 230, 'autocomplete,saved searches,result ranking,filters,the indexer,synonyms'],
  ['Identity', 15, 'single sign-on,passkeys,invitations,password reset,team roles,the device list'],
  ['Design system', 330, 'the date picker,tooltips,data tables,dialogs,the command menu,charts'],
  ['Analytics', 190, 'dashboards,CSV export,funnels,weekly reports,usage alerts,cohorts'],
  [
    'Growth',
    95,
    'onboarding,the pricing page,referrals,trial reminders,templates,the welcome tour',
  ],
]

const WORK: Record<Issue['kind'], { titles: string; finding: string; goal: string }> = {
  Bug: {
    titles:
      'Fix a timeout in %,Stale data in %,Lost focus in %,Wrong time zone in %,Memory leak in %,' +
      'Duplicate requests from %,Crash in %,Misleading error in %',
    finding: 'It happens about one time in five, and began with the last release.',
    goal: 'A test fails without the fix',
  },
  Feature: {
    titles:
      'Add undo to %,Add bulk actions to %,Keyboard shortcuts for %,Show progress in %,' +
      'Translate %,Add an empty state to %,Let admins configure %,Speed up %',
    finding: 'This keeps coming up in support requests. Start with the smallest useful version.',
    goal: 'It ships behind a flag',
  },
  Chore: {
    titles:
      'Add tracing to %,Load test %,Write a runbook for %,Review alerts for %,' +
      'Remove dead code from %,Audit %,Measure errors in %,Document %',
    finding: 'Nothing is broken yet, but each change here takes longer than it should.',
    goal: 'The results are written down',
  },
}

const SETTINGS = (
  'on slow networks,for large workspaces,in Safari,on tablets,for guest accounts,in the EU region,' +
  'during an import,on the free plan,in right-to-left layouts,after a plan change,for new accounts,' +
  'on self-hosted installs'
).split(',')

/** A list in which each name stands as often as it should be drawn. */
const weighted = <T extends string>(weights: Record<T, number>) =>
  Object.entries<number>(weights).flatMap(([name, weight]) => Array<T>(weight).fill(name as T))

const statuses = weighted({ Backlog: 16, 'To do': 6, 'In progress': 2, 'In review': 1, Done: 25 })
const priorities = weighted({ Low: 4, Medium: 6, High: 3, Urgent: 1 })
const kinds = weighted({ Bug: 2, Feature: 2, Chore: 1 })

export function sampleBoard(size: number): Board {
  let seed = 1
  function pick<T>(choices: readonly T[]): T {
    seed = (seed * 48271) % 0x7fffffff
    return choices[seed % choices.length]!
  }

  const issues = Array.from({ length: size }, (_, index): Issue => {
    const [[team, , parts], kind] = [pick(TEAMS), pick(kinds)]
    const { titles, finding, goal } = WORK[kind]
    const [part, setting] = [pick(parts.split(',')), pick(SETTINGS)]
    return {
      id: String(10_000 + size - index),
      title: `${pick(titles.split(',')).replace('%', part)} ${setting}`,
      description: `${finding}\n\nDone when:\n- ${goal}\n- It is checked ${setting}`,
      status: pick(statuses),
      priority: pick(priorities),
      kind,
      owner: team.toLowerCase(),
    }
  })
  const teams = TEAMS.map(([name, hue]) => ({ id: name.toLowerCase(), name, hue }))
  return {
    issues: ImmutableMap.keyBy(issues, (issue) => issue.id),
    teams: ImmutableMap.keyBy(teams, (team) => team.id),
  }
}
