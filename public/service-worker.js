// Keeps one whole version of the page for use offline. scripts/lib/assemble.sh puts BUILD before this.
//
// The page holds all its scripts and names its programs by their hashes, so versions cannot mix. It comes
// from the network when there is one, and is stored only together with the programs that it names.

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PAGE = scope.registration.scope;
const PREFIX = `tiltlab ${PAGE} `;
const CACHE = PREFIX + BUILD.version;
/** The page loads the reader only for a file that needs it, but that file may come when there is no network. */
const PROGRAMS = [BUILD.app, BUILD.worker, BUILD.reader];
/** A network that takes longer than this to answer counts as none. */
const PATIENCE_MS = 4000;

async function store() {
  const page = await fetch(PAGE, { cache: "no-cache" });
  if (!page.ok || !(await page.clone().text()).includes(BUILD.version)) throw new Error("the site has changed again");
  const cache = await caches.open(CACHE);
  await cache.addAll(PROGRAMS);
  await cache.put(PAGE, page);
  await scope.skipWaiting();
}

async function dropOlder() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/** @param {Request} request */
async function openPage(request) {
  const stored = await caches.match(PAGE, { cacheName: CACHE });
  const fresh = fetch(request, { cache: "no-cache" });
  if (!stored) return fresh;
  const usable = fresh.then((response) => (response.status < 500 ? response : stored), () => stored);
  return Promise.race([usable, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored))]);
}

scope.addEventListener("install", (event) => event.waitUntil(store()));
scope.addEventListener("activate", (event) => event.waitUntil(dropOlder()));
scope.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (event.request.mode === "navigate" && [PAGE, `${PAGE}index.html`].includes(origin + pathname)) {
    event.respondWith(openPage(event.request));
  } else if (PROGRAMS.some((program) => origin + pathname === PAGE + program)) {
    event.respondWith(caches.match(event.request, { cacheName: CACHE, ignoreVary: true }).then((stored) => stored ?? fetch(event.request)));
  }
});
