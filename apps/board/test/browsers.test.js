import { expect, it } from 'vitest'
import { describeInBrowser } from '../../../test/browser/browser'
import { sampleBoard } from '../src/server/sample'
import { join } from './client'
import { useBrowser } from './page'
import { runProgram, SECRET, startServer } from './processes'

describeInBrowser('the board', () => {
  const open = useBrowser()

  /** Two users on a board whose 'To do' has One, Two and Three. */
  async function startTwo() {
    const server = await startServer()
    const script = await join(server)
    for (const title of ['One', 'Two', 'Three']) script.add(title, { description: 'middle' })
    await script.saved()
    script.leave()
    const users = await Promise.all([0, 1].map(() => open(`${server.url}/?board=plans`)))
    for (const user of users) await user.sign('Saved')
    return { server, users }
  }

  it("shows each user's moves, text and presence to the other, and undoes only one's own", async () => {
    const { users } = await startTwo()
    const [left, right] = users

    // Right edits the card that left has in hand.
    await left.lift('One')
    await left.page.keyboard.press('ArrowRight')
    await left.announced('In progress')
    await right.card('One').click()
    await right.field('Title').fill('<b>One</b>')
    await right.sign('Saved')
    await left.drop()
    for (const user of users) await user.shows('In progress', ['<b>One</b>'])

    await right.field('Your name').fill('Right')
    await left.card('<b>One</b>').getByRole('img', { name: 'Right' }).waitFor()
    await left.button('Undo').click()
    for (const user of users) await user.shows('To do', ['<b>One</b>', 'Two', 'Three'])

    await left
      .field('Here now')
      .getByRole('button', { name: /Right.*<b>One/ })
      .click()
    await left.page.getByText('Right is here').waitFor()
    await Promise.all([left.type('Home', 'from the left, '), right.type('End', ', from the right')])
    for (const user of users)
      await user.holds('Description', 'from the left, middle, from the right')

    await left.button('Delete').click()
    await right.page.getByText('This issue has been deleted.').waitFor()
    await left.button('Bring it back').click()
    await right.holds('Description', 'from the left, middle, from the right')
    await right.button('Close').click()

    const [from, to] = await Promise.all(
      ['<b>One</b>', 'Two'].map((title) => left.card(title).boundingBox()),
    )
    await left.page.mouse.move(from.x + 50, from.y + 50)
    await left.page.mouse.down()
    await left.page.mouse.move(from.x + 50, from.y + 60)
    await left.announced('lifted')
    await left.page.mouse.move(to.x + 50, to.y + 60, { steps: 5 })
    await left.announced('to position 2')
    await left.page.mouse.up()
    for (const user of users) await user.shows('To do', ['Two', '<b>One</b>', 'Three'])

    await right.page.close()
    await expect.poll(() => left.page.getByRole('img', { name: 'Right' }).count()).toBe(0)
  })

  it('merges what was done offline', async () => {
    const { users } = await startTwo()
    const [away, home] = users
    await away.field('Your name').fill('Away')
    await away.button('Saved').click()
    await away.sign('Offline')

    await away.card('Three').click()
    await away.field('Priority').selectOption('Urgent')
    await away.card('One').click()
    await away.type('Home', 'start ')
    await away.field('Status').selectOption('Backlog')
    await home.card('Three').click()
    await home.button('Delete').click()
    await home.button('New issue').click()
    await home.page.keyboard.type('Four')
    await home.card('One').click()
    await home.type('End', ' end')
    await home.field('Owner').selectOption('Mobile')
    await home.sign('Saved')
    await home.shows('To do', ['Four', 'One', 'Two'])
    await away.shows('To do', ['Two', 'Three'])

    await away.button('Go online').click()
    for (const user of users) {
      await user.shows('Backlog', ['One'])
      await user.shows('To do', ['Four', 'Two'])
      await user.holds('Description', 'start middle end')
      await user.holds('Owner', 'mobile')
    }
    await home.page.getByText('Away is here').waitFor()

    // The issue comes back with the edit that was made while it was being deleted.
    while (!(await home.card('Three').count())) await home.button('Undo').click()
    await away.card('Three').getByRole('img', { name: 'Urgent priority' }).waitFor()
  })

  it('opens and takes edits while the server is dead, and sends them when it is back', async () => {
    const { server, users } = await startTwo()
    await users[0].page.evaluate(() => navigator.serviceWorker.ready)
    await server.kill()
    for (const [index, user] of users.entries()) {
      await user.page.getByText('The server is out of reach.').waitFor()
      await user.card(['One', 'Two'][index]).click()
      await user.field('Title').fill(`Edit ${index}`)
    }
    await users[0].page.reload()
    await users[0].shows('To do', ['Edit 0', 'Two', 'Three'])
    await users[0].sign('Offline')

    await server.restart()
    for (const user of users) {
      await user.shows('To do', ['Edit 0', 'Edit 1', 'Three'])
      await user.sign('Saved')
    }
  })

  it('opens by invitation only, and lets a viewer look but not edit', async () => {
    const server = await startServer({ BOARD_SECRET: SECRET })
    const link = (role) =>
      runProgram('invite', { BOARD_SECRET: SECRET, PORT: server.port }, 'plans', role).stdout.trim()
    const editor = await open(link('editor'))
    await editor.button('New issue').click()
    await editor.page.keyboard.type('Private')
    expect(editor.page.url()).toBe(`${server.url}/?board=plans`)

    const guest = await open(`${server.url}/?board=plans#token=wrong`, {
      viewport: { width: 390, height: 800 },
    })
    await guest.page.getByText('You have no access to this board').waitFor()
    await guest.page.goto(link('viewer'))
    await guest.page.getByText('View only').waitFor()
    await guest.card('Private').click()
    expect(await guest.button('New issue').count()).toBe(0)
    for (const name of ['Title', 'Description', 'Status']) {
      expect(await guest.field(name).isEditable()).toBe(false)
    }
    await editor.type('End', 'News')
    await guest.holds('Description', 'News')
  })

  it('keeps the last good board while another client has written nonsense', async () => {
    const server = await startServer()
    const script = await join(server)
    script.add('One')
    const user = await open(`${server.url}/?board=plans`)
    await user.shows('To do', ['One'])

    script.add('Two', { title: { is: 'no string' } })
    await user.page.getByRole('alert').getByText('Two has a bad title').waitFor()
    await user.sign('Not syncing')
    await user.shows('To do', ['One'])

    script.issues.at('Two', 'title').set('Two')
    await user.shows('To do', ['One', 'Two'])
    await user.sign('Saved')
  })

  it('moves and searches among 20,000 issues, and follows a team that is renamed', async () => {
    const user = await open((await startServer()).url)
    await user.page.getByRole('button', { name: 'All issues 20,000' }).waitFor()
    expect(await user.page.locator('.card').count()).toBeLessThan(100)

    // Far down a column, where the cards above are not in the page.
    const { issues } = sampleBoard(20_000)
    const done = [...issues.values()].filter(({ status }) => status === 'Done')
    const [moved, passed] = [5000, 5001].map((index) => `#card-${done[index].id}`)
    await user
      .column('Done')
      .locator('.cards')
      .evaluate((cards) => {
        cards.scrollTop = 4999 * cards.querySelector('.card').offsetHeight
      })
    await user.page.locator(moved).press('Space')
    await user.announced('lifted an item in position 5001')
    await user.page.keyboard.press('ArrowDown')
    await user.announced('to position 5002')
    await user.drop()
    await user.page.locator(`${passed} + ${moved}:focus`).waitFor()

    await user.page.getByRole('button', { name: /^Payments/ }).click()
    await user.field('Team name').fill('Billing')
    await user.page.getByRole('button', { name: /^All issues/ }).click()
    await user.field('Search').fill('billing LEAK coupons')
    const expected = [...issues.values()]
      .filter(
        ({ title, status }) => status === 'To do' && title.startsWith('Memory leak in coupons'),
      )
      .map(({ title }) => title)
    expect(expected.length).toBeGreaterThan(0)
    await user.shows('To do', expected)
  })
})
