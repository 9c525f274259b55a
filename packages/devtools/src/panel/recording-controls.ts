import { countOf, messageOf } from '../inspect/preview'
import { readRecording } from '../recording/read-file'
import { writeRecording } from '../recording/write-file'
import { button, element, icon, setAttributes, setText } from './dom'
import type { Session } from './session'

/** How long a browser gets to start a download before the file's URL is revoked. */
const DOWNLOAD_GRACE = 10_000

function download(fileName: string, text: string) {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }))
  element('a', { href, download: fileName }).click()
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE)
}

/** Pause, clear, export and import, and the line that says how they went. */
export function createRecordingControls(
  session: () => Session,
  isMounted: (s: Session) => boolean,
) {
  const status = element('span', { role: 'status' })
  const alert = element('span', { role: 'alert' })
  const dismiss = button('Dismiss message', () => (tell(''), importButton.focus()), icon('close'))
  const notice = element('div', { class: 'notice' }, status, alert, dismiss)

  function tell(text: string, failed = false) {
    setText(status, failed ? '' : text)
    setText(alert, failed ? text : '')
    setAttributes(notice, { 'data-kind': !text ? undefined : failed ? 'error' : 'done' })
    session().onChange()
  }

  function exportFile() {
    const { recorder, options } = session()
    const fileName = `${options.name ?? 'store'}.varve.json`
    try {
      const recording = recorder.save()
      download(fileName, writeRecording(recording, options))
      tell(`Exported ${countOf(recording.steps.length, 'step')} to ${fileName}.`)
    } catch (error) {
      tell(`Nothing was exported. ${messageOf(error)}`, true)
    }
  }

  async function importFile(file: File, target: Session) {
    const { recorder, options } = target
    try {
      const bytes = new Uint8Array(await file.arrayBuffer())
      if (!isMounted(target)) return
      const recording = readRecording(bytes, options, recorder.current.state)
      recorder.load(recording)
      target.reset()
      tell(`Imported ${countOf(recording.steps.length, 'step')} from ${file.name}.`)
    } catch (error) {
      tell(`${file.name} was not imported. ${messageOf(error)}`, true)
    }
  }

  const picker = element('input', { type: 'file', accept: '.json,application/json', hidden: '' })
  picker.addEventListener('change', () => {
    const file = picker.files?.[0]
    // Otherwise picking the same file again would not count as a change.
    picker.value = ''
    if (file) void importFile(file, session())
  })

  function clear() {
    session().reset()
    session().recorder.clear()
  }
  const togglePause = () => session().recorder.suspend('paused', !session().recorder.paused)
  const caption = (text: string) => element('span', { class: 'caption' }, text)
  const pause = button('Pause recording', togglePause, icon('pause'), caption('Pause'))
  const importButton = button(
    'Import recording',
    () => picker.click(),
    icon('import'),
    caption('Import'),
  )
  const controls = element(
    'div',
    { class: 'controls', role: 'group', 'aria-label': 'Recording' },
    pause,
    button('Clear recording', clear, icon('clear'), caption('Clear')),
    button('Export recording', exportFile, icon('export'), caption('Export')),
    importButton,
    picker,
  )

  const render = () => setAttributes(pause, { 'aria-pressed': session().recorder.paused })

  return { element: controls, notice, render }
}
