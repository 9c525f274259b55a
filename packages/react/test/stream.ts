import { PassThrough } from 'node:stream'
import { text } from 'node:stream/consumers'
import { renderToPipeableStream } from 'react-dom/server'

/** The whole HTML of a streamed render, including what arrives after the shell. */
export function streamToString(element) {
  const output = new PassThrough()
  const stream = renderToPipeableStream(element, {
    onShellReady: () => stream.pipe(output),
    onError: (error) => output.destroy(error),
  })
  return text(output)
}

/** A component that suspends until `open` is called. */
export function createGate() {
  let [open, isOpen] = [undefined, false]
  const opened = new Promise((resolve) => (open = () => resolve((isOpen = true))))
  function Gate({ children }) {
    if (!isOpen) throw opened
    return children
  }
  return { Gate, open }
}
