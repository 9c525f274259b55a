// Finds the browsers that browser tests and benchmarks drive.
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const names = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome.exe',
]
const { CHROME_PATH, FIREFOX_PATH, PATH = '', PROGRAMFILES, LOCALAPPDATA } = process.env

const onPath = (files) =>
  PATH.split(delimiter).flatMap((folder) => files.map((file) => join(folder, file)))
const firstFound = (given, places) => (given ? [given] : places).find((path) => existsSync(path))

const usualPlaces = [
  '/usr/bin/chromium',
  '/opt/google/chrome/chrome',
  '/snap/bin/chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...[PROGRAMFILES, process.env['PROGRAMFILES(X86)'], LOCALAPPDATA]
    .filter(Boolean)
    .map((folder) => join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe')),
]

export const browserPath = firstFound(CHROME_PATH, [...onPath(names), ...usualPlaces])

export const firefoxPath = firstFound(FIREFOX_PATH, [
  ...onPath(['firefox-esr', 'firefox', 'firefox.exe']),
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  ...(PROGRAMFILES ? [join(PROGRAMFILES, 'Mozilla Firefox', 'firefox.exe')] : []),
])

export const NO_FIREFOX =
  (FIREFOX_PATH
    ? `FIREFOX_PATH names ${FIREFOX_PATH}, which does not exist.`
    : 'No Firefox was found.') +
  ' Install it (apt install firefox-esr), or set FIREFOX_PATH to its executable.'

export const NO_BROWSER =
  (CHROME_PATH
    ? `CHROME_PATH names ${CHROME_PATH}, which does not exist.`
    : 'No browser was found.') +
  ' Install Chrome or Chromium (apt install chromium), or set CHROME_PATH to its executable.'

/** Options for playwright-core. The flags keep the browser from calling home. */
export const launchOptions = {
  executablePath: browserPath,
  args: [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ],
}
