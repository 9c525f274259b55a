// Which board this page shows, and with what rights: /?board=name#token=…
import { decodeJwt } from 'jose'
import { SAMPLE_BOARD } from '../model/access'

export const boardName = new URLSearchParams(location.search).get('board') ?? SAMPLE_BOARD

const tokenInAddress = () => new URLSearchParams(location.hash.slice(1)).get('token')

/** A token is taken out of the address, so that it is not passed on with a copied link. */
function takeToken() {
  const key = `board-token:${boardName}`
  const given = tokenInAddress()
  if (given) {
    localStorage.setItem(key, given)
    history.replaceState(null, '', location.pathname + location.search)
  }
  return localStorage.getItem(key) ?? ''
}

function isViewer(token: string) {
  try {
    return decodeJwt(token).role === 'viewer'
  } catch {
    return false
  }
}

export const token = takeToken()

/** This only decides what the page offers. It is the server that refuses a viewer's edits. */
export const canEdit = !isViewer(token)

// A new link to the open board differs only in its hash, which loads nothing.
addEventListener('hashchange', () => tokenInAddress() && location.reload())
