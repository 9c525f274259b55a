import { mergeConfig } from 'vitest/config'

/** Two Vitest projects, since frameworks compile a component one way for a server and one for a browser. */
export const onBothSides = (name, folders, createConfig) =>
  [
    ['server', 'node', {}],
    ['client', 'jsdom', { conditions: ['browser', 'development'] }],
  ].map(([side, environment, resolve]) =>
    mergeConfig(createConfig(), {
      resolve,
      test: {
        name: `${name}, ${side}`,
        include: [`${folders}{,*.}${side}.test.{ts,jsx}`],
        environment,
        // The testing libraries clean up through a global `afterEach`.
        globals: true,
        silent: 'passed-only',
        testTimeout: 60_000,
      },
    }),
  )
