// The page's side of the service worker: when the site is ready offline, and when an update waits.

/** @type {ServiceWorkerRegistration | undefined} */
let registration;

/** @param {(state: "unavailable" | "ready" | "outdated") => void} tell */
export async function watch(tell) {
  try {
    const container = navigator.serviceWorker;
    let controller = container.controller;
    const registered = (registration = await container.register("service-worker.js"));
    let replaced = false;
    const report = () => {
      if (replaced || (registered.waiting && registered.active)) tell("outdated");
      else if (registered.active?.state === "activated") tell("ready");
      else if (!registered.installing && !registered.waiting && !registered.active) tell("unavailable");
    };
    const follow = () => {
      for (const worker of [registered.installing, registered.waiting, registered.active]) {
        worker?.addEventListener("statechange", report);
      }
    };
    registered.addEventListener("updatefound", follow);
    // Another tab may accept the update. This one goes on as it is until its user agrees too.
    container.addEventListener("controllerchange", () => {
      replaced ||= controller !== null;
      controller = container.controller;
      report();
    });
    // An installed app can stay open for weeks without a navigation to prompt the check.
    document.addEventListener("visibilitychange", () => document.hidden || registration?.update().catch(() => {}));
    follow();
    report();
  } catch {
    tell("unavailable");
  }
}

export function update() {
  const waiting = registration?.waiting;
  if (!waiting) return location.reload();
  waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
  waiting.postMessage("take over");
}

export async function erase() {
  if (!location.protocol.startsWith("http") || !navigator.serviceWorker) return;
  const scope = new URL(".", location.href).href;
  const found = await navigator.serviceWorker.getRegistration();
  if (found?.scope === scope) await found.unregister();
  registration = undefined;
  const own = (await caches.keys()).filter((name) => name.startsWith(`tailrisk ${scope} `));
  await Promise.all(own.map((name) => caches.delete(name)));
}
