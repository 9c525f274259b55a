// A service worker that keeps the page's own files, so that it opens with no server.
// The issues are kept apart from these, by y-indexeddb.
const CACHE = 'board'
const FILES = ['/', '/board.js', '/board.css', '/board.woff2', '/favicon.svg']

async function freshOrKept(request, path) {
  const cache = await caches.open(CACHE)
  const fresh = await fetch(request).catch(() => Response.error())
  if (!fresh.ok) return (await cache.match(path)) ?? fresh
  await cache.put(path, fresh.clone())
  return fresh
}

addEventListener('install', (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)))
})

addEventListener('fetch', (event) => {
  const { pathname } = new URL(event.request.url)
  if (FILES.includes(pathname)) event.respondWith(freshOrKept(event.request, pathname))
})
