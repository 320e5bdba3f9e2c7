// Serves one build from a cache. `scripts/pack` puts `BUILD` ahead of this: a version, and each file's hash.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
// Copies of the site in other folders of one host have caches of their own.
const PREFIX = `tailrisk ${scope} `;
const CACHE = PREFIX + BUILD.version;

/** A file that is not this build's fails its hash and the whole install, so a half-uploaded site is never cached. */
async function install() {
  const load = async (/** @type {[string, string]} */ [path, integrity]) => {
    const response = await fetch(path, { integrity }).catch(() => fetch(path, { integrity, cache: "reload" }));
    // Made anew, because a response that was redirected may not answer a navigation.
    const headers = { "content-type": response.headers.get("content-type") ?? "" };
    return { path, response: new Response(await response.blob(), { headers }) };
  };
  const loaded = await Promise.all(Object.entries(BUILD.files).map(load));
  const cache = await caches.open(CACHE);
  await Promise.all(loaded.map(({ path, response }) => cache.put(path, response)));
}

async function activate() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", () => worker.skipWaiting());
worker.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const path = (origin + pathname).slice(scope.length) || "index.html";
  if ((origin + pathname).startsWith(scope) && Object.hasOwn(BUILD.files, path)) {
    event.respondWith(caches.match(path, { cacheName: CACHE }).then((cached) => cached ?? fetch(event.request)));
  }
});
