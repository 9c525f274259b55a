// @vitest-environment jsdom
// Follows docs/tutorial.md step by step, and does what each "Try it" says.
import { cleanup, fireEvent, render, screen, waitFor } from '@testing-library/react'
import 'fake-indexeddb/auto'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createElement } from 'react'
import { afterAll, afterEach, expect, it, onTestFinished } from 'vitest'
import { inRepository, typeErrors } from '../compile'

const folder = inRepository('test/docs/generated/tutorial')
afterAll(() => rmSync(folder, { recursive: true }))
afterEach(cleanup)

const [, ...steps] = readFileSync(inRepository('docs/tutorial.md'), 'utf8').split(/^## \d\. /m)

/** Writes the files that a reader has after a step to a folder of their own, and gives their paths. */
function writeProject(step, name = `step-${step}`) {
  const text = steps.slice(0, step).join('')
  mkdirSync(join(folder, name), { recursive: true })
  return [...text.matchAll(/^```tsx?\n(.*?)^```/gms)].map(([, code]) => {
    const path = join(folder, name, /^\/\/ src\/(\S+)/.exec(code)[1])
    writeFileSync(path, code)
    return path
  })
}

async function openApp(step, name) {
  const paths = writeProject(step, name)
  const load = (file) => import(/* @vite-ignore */ paths.find((path) => path.endsWith(file)))
  render(createElement((await load('App.tsx')).default))
  await screen.findByRole('heading', {}, { timeout: 30_000 })
  return load
}

const type = (input, value) => fireEvent.change(input, { target: { value } })
const press = (text, index = 0) => fireEvent.click(screen.getAllByText(text)[index])
const tick = (index) => fireEvent.click(screen.getAllByRole('checkbox')[index])
const ticks = () => screen.getAllByRole('checkbox').map((box) => box.checked)
const titles = () => screen.getAllByLabelText('Title').map((input) => input.value)

function add(...todos) {
  for (const title of todos) {
    type(screen.getByPlaceholderText('What needs doing?'), title)
    press('Add')
  }
}

it('type-checks after each step', () => {
  expect(steps).toHaveLength(5)
  const paths = steps.flatMap((_, index) => writeProject(index + 1))
  expect(typeErrors(paths, { noUnusedLocals: true, verbatimModuleSyntax: true })).toEqual([])
})

it('adds and ticks todos in plain state', async () => {
  await openApp(1)
  add('Wash', 'Cook')
  tick(1)
  expect(screen.getAllByRole('listitem').map((row) => row.textContent)).toEqual(['Wash', 'Cook'])
  expect(ticks()).toEqual([false, true])
})

it('edits and removes rows by id', async () => {
  await openApp(2)
  add('Wash', 'Cook', 'Shop')
  type(screen.getByDisplayValue('Shop'), 'Sleep')
  press('Remove')
  expect(titles()).toEqual(['Cook', 'Sleep'])
})

it('searches 10,000 todos, and shows the finished ones last', async () => {
  await openApp(3)
  press('Add 10,000')
  expect(titles()).toHaveLength(20)
  type(screen.getByPlaceholderText('Search'), '999')
  tick(0)
  expect([titles()[0], titles().at(-1)]).toEqual(['Task 1999', 'Task 999'])
  expect(screen.getByText(/to do/).textContent).toBe('9999 to do')
})

it('puts a removed todo back in its place', async () => {
  await openApp(4)
  add('Wash', 'Cook', 'Shop')
  press('Remove', 1)
  expect(titles()).toEqual(['Wash', 'Shop'])
  press('Undo')
  expect(titles()).toEqual(['Wash', 'Cook', 'Shop'])
})

it('has the todos after a reload', async () => {
  const { saved } = await (await openApp(5))('saving.ts')
  add('Wash')
  await waitFor(() => expect(screen.getByRole('status').textContent).toBe('saved'), {
    timeout: 30_000,
  })
  saved.dispose()
  cleanup()

  const reloaded = await (await openApp(5, 'reloaded'))('saving.ts')
  onTestFinished(reloaded.saved.dispose)
  expect(titles()).toEqual(['Wash'])
})
