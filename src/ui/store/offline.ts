import { useSession } from './session';

/** Once the first front is on screen, stores the rest of the app for use without a network. */
export function keepAvailableOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  let registered = false;
  useSession.subscribe(({ result, reading }, previous) => {
    if (!registered && result?.isFinal) {
      registered = true;
      // A browser that refuses the worker still runs the app, online.
      navigator.serviceWorker.register('./service-worker.js').catch(() => undefined);
    }
    // Clang may have arrived before the service worker was there to see it.
    if (previous.reading?.stage === 'load' && reading?.stage === 'compile') {
      void navigator.serviceWorker.ready.then(({ active }) => active?.postMessage('keep-clang'));
    }
  });
}
