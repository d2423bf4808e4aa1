import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';
import type { DesignDocument } from '../src/model/design-document';
import { encodeLink } from '../src/model/link';
import { startServer } from './server';

export { expect };

/** Every test fails on a console error, an uncaught exception, or a request to another origin. */
export const test = base.extend<{ faults: string[] }, { appUrl: string }>({
  appUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await startServer();
      await use(server.url);
      server.stop();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ appUrl }, use) => use(appUrl),
  faults: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on('weberror', (error) => faults.push(String(error.error().stack)));
      context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
      context.on(
        'request',
        (request) =>
          /^(http:\/\/127\.0\.0\.1:|blob:|data:)/.test(request.url()) ||
          faults.push(`Request to ${request.url()}`),
      );
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export const details = (page: Page) => page.getByRole('region', { name: 'Selected design' });
export const headline = (page: Page) => details(page).locator('.headline dd').allInnerTexts();
export const constraint = (page: Page) => page.locator('#constraint');

/** Waits for the last front, and for the explanation of the selected design. */
export async function solved(page: Page, timeout = 90_000) {
  await expect(page.locator('[data-status]')).toHaveAttribute('data-status', /optimal|heuristic|infeasible/, {
    timeout,
  });
  await expect(details(page).locator('[data-settled=true]')).toBeAttached();
}

export async function open(page: Page, document?: DesignDocument) {
  await page.goto(document ? `./#${encodeLink(document)}` : './');
  await solved(page);
}

/** Drags across the plot, between two fractions of its width or height. */
export async function dragOnPlot(page: Page, from: number, to: number) {
  const box = (await page.locator('.plot > svg').boundingBox())!;
  const isVertical = (await page.locator('.bound.across').count()) > 0;
  const at = (fraction: number): [number, number] =>
    isVertical
      ? [box.x + fraction * box.width, box.y + 0.6 * box.height]
      : [box.x + 0.6 * box.width, box.y + (1 - fraction) * box.height];
  await page.mouse.move(...at(from));
  await page.mouse.down();
  await page.mouse.move(...at(to), { steps: 8 });
  await page.mouse.up();
}

/** Picks an item of the Export menu, and returns the path of the file that it gives. */
export async function downloadOf(page: Page, item: string) {
  await page.getByRole('button', { name: 'Export' }).click();
  const download = page.waitForEvent('download');
  await page.getByRole('menuitem').filter({ hasText: item }).first().click();
  return (await download).path();
}

export async function dropFiles(page: Page, files: Record<string, string | Uint8Array>) {
  const entries = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]] as const);
  const dataTransfer = await page.evaluateHandle((each) => {
    const transfer = new DataTransfer();
    for (const [name, bytes] of each) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, entries);
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

export async function pickExample(page: Page, title: string | RegExp) {
  await page.getByRole('button', { name: 'Examples' }).click();
  await page.getByRole('menuitem', { name: title }).click();
  await solved(page);
}

/** No serious or critical axe finding in the page, or in the part that a selector names. */
export async function expectAccessible(page: Page, within = 'html') {
  // The page has no frames, so axe need not open a second tab to combine them.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .include(within)
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join('; ')}`)).toEqual(
    [],
  );
}
