// Keeps a whole version of the page for use offline. scripts/lib/assemble.sh puts BUILD before this.
//
// The page holds all its scripts and names its programs by their hashes, so versions cannot mix. It comes
// from the network when there is one, and is stored only together with the programs that it names.

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const PAGE = scope.registration.scope;
/** Some hosts serve the page at only one of these, or send one on to the other. */
const ADDRESSES = [PAGE, `${PAGE}index.html`];
const PREFIX = `tiltlab ${PAGE} `;
const CACHE = PREFIX + BUILD.version;
/** The page loads the reader only for a file that needs it, but that file may come when there is no network. */
const PROGRAMS = [BUILD.app, BUILD.worker, BUILD.reader];
/** A network that takes longer than this to answer counts as none. */
const PATIENCE_MS = 4000;

/** This version's page, as a response of its own: a browser refuses to open one that came by a redirect. */
async function fetchPage() {
  for (const address of ADDRESSES) {
    const response = await fetch(address, { cache: "no-cache" }).catch(() => null);
    const text = response?.ok ? await response.text() : "";
    if (text.includes(BUILD.version)) return new Response(text, { headers: response?.headers });
  }
  throw new Error("the site cannot be reached, or has changed again");
}

async function store() {
  const page = await fetchPage();
  const cache = await caches.open(CACHE);
  await cache.addAll(PROGRAMS);
  await cache.put(PAGE, page);
}

/** A browser can empty the cache and keep this worker, which is then never installed again. */
async function refill() {
  const stored = await Promise.all([PAGE, ...PROGRAMS].map((address) => caches.match(address, { cacheName: CACHE, ignoreVary: true })));
  if (stored.includes(undefined)) await store().catch(() => {});
}

/** @param {string} address */
function withoutQuery(address) {
  const { origin, pathname } = new URL(address);
  return origin + pathname;
}

/**
 * Another tab may run an older version, and has yet to load its reader. So the older versions go only when a page
 * of this one is the only one open.
 * @param {ExtendableMessageEvent} event A page's word of the version that it runs.
 */
async function dropOlder({ data, source }) {
  const tabs = await scope.clients.matchAll({ includeUncontrolled: true });
  const isAlone = tabs.every((tab) => tab.id === /** @type {Client} */ (source).id || !ADDRESSES.includes(withoutQuery(tab.url)));
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  const isLatest = data === BUILD.version && !scope.registration.installing && !scope.registration.waiting;
  if (isAlone && isLatest) await Promise.all(older.map((name) => caches.delete(name)));
}

/** @param {Request} request */
async function openPage(request) {
  const stored = await caches.match(PAGE, { cacheName: CACHE, ignoreVary: true });
  const fresh = fetch(request, { cache: "no-cache" });
  if (!stored) return fresh;
  const usable = fresh.then((response) => (response.status < 500 ? response : stored), () => stored);
  return Promise.race([usable, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, stored))]);
}

scope.addEventListener("install", (event) => event.waitUntil(store().then(() => scope.skipWaiting())));
scope.addEventListener("activate", (event) => event.waitUntil(scope.clients.claim()));
scope.addEventListener("message", (event) => event.waitUntil(dropOlder(event)));
scope.addEventListener("fetch", (event) => {
  const address = withoutQuery(event.request.url);
  if (event.request.mode === "navigate" && ADDRESSES.includes(address)) {
    event.respondWith(openPage(event.request));
    event.waitUntil(refill());
  } else if (address.startsWith(PAGE) && address.endsWith(".bin")) {
    // From any version's cache: a program's name is its hash.
    event.respondWith(caches.match(event.request, { ignoreVary: true }).then((stored) => stored ?? fetch(event.request)));
  }
});
