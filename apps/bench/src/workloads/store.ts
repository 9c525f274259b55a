import type { Group, Workload } from '../types'
import { beats, count, short } from './notation'

const DRAFTS = ['immer', 'mutative'] as const

export const updates: Group = {
  title: 'Updates',
  workloads: [
    {
      name: 'update/deep',
      description: 'Update a field 3 deep in a small state',
      size: 1,
      peers: [...DRAFTS, 'immutable'],
      targets: [beats(2, ...DRAFTS)],
    },
    {
      name: 'update/row',
      description: 'Update one of 100,000 rows',
      size: 100_000,
      peers: [...DRAFTS, 'immutable'],
      targets: [beats(300, ...DRAFTS), beats(1, 'immutable')],
    },
    {
      name: 'update/cursor',
      description: 'Set a field of one of 100,000 rows through a new cursor',
      size: 100_000,
      peers: ['immutable'],
      targets: [beats(1, 'immutable')],
    },
    {
      name: 'update/loop',
      description: 'Loop over a draft of 100,000 rows with for…of, and write to one',
      size: 100_000,
      peers: DRAFTS,
      targets: [beats(3, 'mutative')],
    },
    {
      name: 'update/scattered',
      description: 'Edit 1,000 scattered rows of 100,000 in one update',
      size: 100_000,
      peers: [...DRAFTS, 'immutable'],
      targets: [beats(3, ...DRAFTS)],
    },
    {
      name: 'update/entity',
      description: 'Update one of 100,000 entities by id',
      size: 100_000,
      peers: [...DRAFTS, 'immutable'],
      targets: [beats(1, 'immutable')],
    },
    {
      name: 'update/trace',
      description: 'One transaction of an editing trace',
      size: 0,
      peers: [...DRAFTS, 'immutable', 'list'],
      needs: 'trace',
    },
  ],
}

const subscribers = (size: number) => ({
  name: `subscribers/${short(size)}`,
  description: `One edit with ${count(size)} row subscribers`,
  scenario: 'subscribers',
  size,
  checks: 50,
  peers: ['zustand', 'mobx'] as const,
})

const view = (size: number) => ({
  name: `view/${short(size)}`,
  description: `One edit under a filtered, sorted view of ${count(size)} rows`,
  scenario: 'view',
  size,
  checks: 3,
})

const diff = (size: number) => ({
  name: `diff/${short(size)}`,
  description: `Diff after one edit of ${count(size)} rows`,
  scenario: 'diff',
  size,
  peers: ['recompute'] as const,
})

export const change: Group = {
  title: 'Subscribers, views and diffs',
  workloads: [
    { ...subscribers(10_000), targets: [beats(20, 'zustand'), beats(1, 'mobx')] },
    { ...subscribers(100_000), targets: [{ workload: 'subscribers/10k', atMost: 2 }] },
    {
      ...view(100_000),
      peers: ['recompute', 'mobx', 'tanstack'],
      targets: [beats(500, 'recompute')],
    },
    { ...view(1_000_000), peers: ['recompute'], targets: [{ workload: 'view/100k', atMost: 2 }] },
    {
      name: 'view/rebuild',
      description: 'That view of 100,000 rows when 90% of them change',
      size: 100_000,
      peers: ['recompute'],
      targets: [beats(1 / 3, 'recompute')],
    },
    diff(100_000),
    { ...diff(1_000_000), targets: [{ workload: 'diff/100k', atMost: 2 }] },
  ],
}

const path = (size: number, checks: number): Workload => ({
  name: `path/${short(size)}`,
  description: `One edit of ${count(size)} rows with 1,000 subscribers, a sorted view and history`,
  scenario: 'path',
  size,
  checks,
  peers: ['zustand', 'mobx'],
})

export const wholePath: Group = {
  title: 'The whole path',
  workloads: [
    path(1000, 120),
    path(100_000, 3),
    { ...path(1_000_000, 1), targets: [{ workload: 'path/1k', atMost: 3 }] },
  ],
}

const plain = (name: string, description: string, size = 100): Workload => ({
  name: `plain/${name}`,
  description,
  size,
  peers: DRAFTS,
})

export const plainData: Group = {
  title: 'Plain data, with no Varve collection',
  workloads: [
    plain('add', 'Add a row to an array of 100'),
    plain('remove', 'Remove a row from an array of 100'),
    plain('filter', 'Filter an array of 100'),
    plain('update', 'Update a row of 100 by index'),
    plain('find', 'Find a row of 100 and update it'),
    plain('sort', 'Sort an array of 100'),
    plain('object', 'Update a value in an object of 1,000 keys', 1000),
    {
      ...plain('load', 'Make 10,000 fresh rows and load them', 10_000),
      targets: [beats(0.6, 'immer')],
    },
  ],
}

const frozen = (scenario: string, description: string, size: number): Workload => ({
  name: scenario.replace(/^\w+/, 'development'),
  description: `${description}, frozen`,
  scenario,
  size,
  peers: DRAFTS,
  development: true,
})

export const development: Group = {
  title: 'Development mode, with every library freezing',
  workloads: [
    frozen('update/deep', 'Update a field 3 deep', 1),
    frozen('update/row', 'Update one of 100,000 rows', 100_000),
    frozen('plain/update', 'Update a row in a plain array of 100', 100),
    frozen('plain/load', 'Make and load 10,000 fresh rows', 10_000),
  ],
}

export const memory: Group = {
  title: 'Memory',
  workloads: [
    {
      name: 'memory/history',
      description: 'A single-row step of history on 100,000 rows',
      unit: 'bytes',
      size: 100_000,
      peers: ['immer'],
      targets: [{ under: 2000 }],
    },
    {
      name: 'memory/soak',
      description: 'Heap growth in a soak of a million updates',
      unit: 'bytes',
      size: 1_000_000,
      peers: [],
      targets: [{ under: 500_000, fatal: true }],
    },
  ],
}
