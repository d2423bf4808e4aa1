import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execFileSync } from 'node:child_process';
import { chromium, type LaunchOptions } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  // Even headless, each new context would start renderers for the address bar: a third of a test's time.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,InitialWebUI',
];

export const findOnPath = (names: string[]): string | undefined =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

/** Chromium from PARETOSCOPE_BROWSER or the PATH; else a packaged one on Linux; else Playwright's own. */
export async function launchOptions(): Promise<LaunchOptions> {
  const found = process.env.PARETOSCOPE_BROWSER ?? findOnPath(NAMES);
  if (found) return { executablePath: found, args: QUIET };
  if (process.platform === 'linux' && process.arch === 'x64') {
    // The package unpacks the system libraries that its browser needs only when it is told that it is in this runtime.
    process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
    const { default: packaged } = await import('@sparticuz/chromium');
    return { executablePath: await packaged.executablePath(), args: [...QUIET, '--disable-gpu'] };
  }
  if (!existsSync(chromium.executablePath())) {
    execFileSync(process.execPath, ['node_modules/@playwright/test/cli.js', 'install', 'chromium'], {
      stdio: 'inherit',
    });
  }
  return { args: QUIET };
}
