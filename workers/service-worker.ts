// Keeps the app usable offline. It imports nothing, since it runs as a classic script.

/** Filled in by the build. Clang's files are large, so they are kept only once they have been used. */
declare const OFFLINE_FILES: { version: string; app: string[]; clang: string[] };

interface WorkerEvent {
  request: Request;
  data: unknown;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const files = OFFLINE_FILES;
const { scope } = worker.registration;
// Several copies of the app may share an origin, under different paths.
const prefix = `paretoscope ${scope} `;
const [appCache, clangCache] = [`${prefix}${files.version}`, `${prefix}clang`];
const clangUrls = files.clang.map((path) => scope + path);

async function dropOutdated(): Promise<void> {
  const older = (await caches.keys()).filter(
    (name) => name.startsWith(prefix) && name !== appCache && name !== clangCache,
  );
  // The release before this one stays, for tabs that still have it open.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  const clang = await caches.open(clangCache);
  await Promise.all(
    (await clang.keys())
      .filter(({ url }) => !clangUrls.includes(url))
      .map((request) => clang.delete(request)),
  );
}

const downloads = new Map<string, Promise<void>>();

function keep(url: string, response: Promise<Response>): Promise<void> {
  const stored = Promise.all([caches.open(clangCache), response])
    .then(([cache, body]) => (body.ok ? cache.put(url, body) : undefined))
    // A full store costs only the offline copy.
    .catch(() => void downloads.delete(url));
  downloads.set(url, stored);
  return stored;
}

async function respond(event: WorkerEvent): Promise<Response> {
  const { request } = event;
  const url = request.url.replace(/[?#].*/, '');
  const stored = async (): Promise<Response | undefined> => {
    const name = url === scope ? `${scope}index.html` : url;
    return (
      (await caches.match(name, { cacheName: appCache, ignoreVary: true })) ??
      caches.match(name, { ignoreVary: true })
    );
  };
  // Files in assets/ are named by their content, so a stored one is never stale.
  const known = url.startsWith(`${scope}assets/`) ? await stored() : undefined;
  if (known) return known;
  try {
    const response = await fetch(request);
    if (clangUrls.includes(url)) event.waitUntil(keep(url, Promise.resolve(response.clone())));
    return response;
  } catch {
    return (await stored()) ?? Response.error();
  }
}

worker.addEventListener('install', (event) => {
  const requests = files.app.map((path) => new Request(scope + path, { cache: 'no-cache' }));
  event.waitUntil(
    caches
      .open(appCache)
      .then((cache) => cache.addAll(requests))
      .then(() => worker.skipWaiting()),
  );
});

worker.addEventListener('activate', (event) =>
  event.waitUntil(dropOutdated().then(() => worker.clients.claim())),
);

worker.addEventListener('message', (event) => {
  if (event.data !== 'keep-clang') return;
  event.waitUntil(
    Promise.all(
      clangUrls.map(async (url) => (await caches.match(url)) ?? downloads.get(url) ?? keep(url, fetch(url))),
    ),
  );
});

worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && event.request.url.startsWith(scope))
    event.respondWith(respond(event));
});
