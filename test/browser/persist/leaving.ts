/** Keeps other transactions waiting, as a busy disk does, until `release()` is called. */
export const holdDatabase = () =>
  new Promise((resolve) => {
    let isHeld = true
    globalThis.release = () => (isHeld = false)
    indexedDB.open('varve').onsuccess = ({ target: { result } }) => {
      const records = result.transaction('records', 'readwrite').objectStore('records')
      const hold = () => isHeld && (records.count().onsuccess = () => (resolve(), hold()))
      hold()
      result.close()
    }
  })

export const spareCopies = () =>
  Object.keys(localStorage).filter((name) => name.startsWith('varve.'))

/** Runs `prepare` in the page, which then reloads itself. */
export const reloadAfter = (page, prepare) =>
  Promise.all([
    page.waitForEvent('load'),
    page.evaluate(`(${prepare})(), void setTimeout(() => location.reload())`),
  ])
