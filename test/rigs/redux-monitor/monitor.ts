import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { buildSync } from 'esbuild'
import { onTestFinished, vi } from 'vitest'

const require = createRequire(import.meta.url)
const folderOf = (name) =>
  require.resolve
    .paths(name)
    .map((modules) => join(modules, name))
    .find(existsSync)
const core = join(folderOf('@redux-devtools/app-core'), 'lib')

const pageScript = readFileSync(
  join(folderOf('electron-devtools-vendor'), 'extensions/redux-devtools/page.bundle.js'),
  'utf8',
)

// The packages' roots pull in their React UI, so the files with the logic are bundled on their own.
function load(files, external = {}) {
  const contents = files.map((file) => `export * from ${JSON.stringify(file)}`).join('\n')
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: core },
    external: Object.keys(external),
    bundle: true,
    write: false,
    format: 'cjs',
  })
  const module = { exports: {} }
  new Function('module', 'require', outputFiles[0].text)(module, (name) => external[name])
  return module.exports
}

const logic = load([
  './reducers/instances.js',
  './constants/actionTypes.js',
  './utils/stringifyJSON.js',
])
const { instances, stringifyJSON, UPDATE_STATE, LIFTED_ACTION } = logic
const { nonReduxDispatch } = load(
  [join(folderOf('@redux-devtools/app'), 'lib/utils/monitorActions.js')],
  {
    '@redux-devtools/app-core': logic,
  },
)

export const typeLabel = (shown) => shown[Symbol.for('__serializedType__')]

/** Loads the extension's page script into a new page, wired to its monitor's reducer. */
export function installExtension(settings?) {
  let state = instances(undefined, { type: '' })
  const listeners = new Set()
  const errors = []
  const sizes = []

  const page = {
    document: { title: 'Page' },
    console,
    setTimeout,
    clearTimeout,
    devToolsOptions: settings,
    addEventListener: (type, listener) => type === 'message' && listeners.add(listener),
    removeEventListener: (_, listener) => listeners.delete(listener),
    postMessage(message) {
      sizes.push(Buffer.byteLength(JSON.stringify(message)))
      const request = structuredClone(message)
      if (request.type === 'ERROR') errors.push(request.payload)
      else if (request.type !== 'INIT_INSTANCE') {
        state = instances(state, { type: UPDATE_STATE, request, id: 'tab' })
      }
    },
  }
  const window = runInNewContext(`window = self = top = globalThis; ${pageScript}\n; window`, page)
  vi.stubGlobal('window', window)
  onTestFinished(() => void vi.unstubAllGlobals())

  /** The extension's background page does this with each click in the monitor. */
  function relay(message, action, text, id = state.current) {
    state = instances(
      { ...state, selected: id },
      { type: LIFTED_ACTION, message, action, state: text },
    )
    const store = { getState: () => ({ instances: state }) }
    const data = {
      type: message,
      payload: action,
      state: nonReduxDispatch(store, message, id, action, text),
      id: String(id),
      source: '@devtools-extension',
    }
    for (const listener of listeners) listener({ source: window, data })
  }

  const log = (id = state.current) => state.states[id]
  return {
    errors,
    /** The bytes of each message that the page has posted. */
    sizes,
    log,
    names: () =>
      Object.keys(state.states)
        .filter((id) => id !== 'default')
        .map((id) => state.options[id].name),
    actions: () => log().stagedActionIds.map((id) => log().actionsById[id].action),
    shown: (index = -1) => log().computedStates.at(index).state,
    click: (action, id?) => relay('DISPATCH', action, undefined, id),
    typeAction: (text) => relay('ACTION', text, undefined),
    exportFile: () => stringifyJSON(log(), state.options[state.current].serialize),
    importFile: (text) => relay('IMPORT', undefined, text),
  }
}
