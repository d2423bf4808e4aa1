import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { once } from 'node:events';
import type { Page } from '@playwright/test';
import sirv from 'sirv';
import { newDocument } from '../src/model/design-document';
import { decodeLink, encodeLink } from '../src/model/link';
import { seededRandom } from '../src/search/random';
import {
  constraint,
  downloadOf,
  dragOnPlot,
  dropFiles,
  expect,
  headline,
  open,
  pickExample,
  solved,
  test,
} from './app';

const atax = (budget: number) => newDocument('accelerators', { example: 'atax', revision: 1 }, { budget });
const title = (page: Page) => page.locator('.design-title');

async function openRecent(page: Page) {
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await page.getByRole('menuitem', { name: /Recent/ }).click();
  return page.getByRole('dialog').locator('button.row');
}

test('one drag is one step of undo, and Back and Forward move between designs', async ({ page }) => {
  await open(page);
  await dragOnPlot(page, 0.8, 0.5);
  const first = await constraint(page).inputValue();
  await dragOnPlot(page, 0.6, 0.25);
  const second = await constraint(page).inputValue();
  await page.keyboard.press('Control+z');
  await expect(constraint(page)).toHaveValue(first);
  await page.keyboard.press('Control+Shift+z');
  await expect(constraint(page)).toHaveValue(second);

  await pickExample(page, /^atax/);
  await page.goBack();
  await expect(title(page)).toHaveText('3mm');
  await expect(constraint(page)).toHaveValue(second);
  await page.goForward();
  await expect(title(page)).toHaveText('atax');
});

test('a link does not overwrite the work in hand, and two tabs keep their own', async ({ page, context }) => {
  await open(page, atax(11_000));
  const twin = await context.newPage();
  await open(twin, atax(11_000));
  await constraint(twin).fill('22000');
  await constraint(twin).blur();
  await constraint(page).fill('33000');
  await constraint(page).blur();
  await page.evaluate((link) => void (location.hash = link), encodeLink(atax(44_000)));
  await expect(constraint(page)).toHaveValue('44000');
  await twin.close();

  const later = await context.newPage();
  await open(later);
  const budgets = [];
  for (const index of [0, 1, 2]) {
    await (await openRecent(later)).nth(index === 0 ? 0 : index).click();
    budgets.push(decodeLink(later.url()).knobs.budget);
  }
  expect(budgets.sort()).toEqual([22_000, 33_000, 44_000]);
});

test('a design file brings everything back', async ({ page }) => {
  await open(page, atax(30_000));
  await page.keyboard.press('p');
  const [link, figures] = [page.url(), await headline(page)];
  const saved = readFileSync(await downloadOf(page, 'Design file'));
  await pickExample(page, /FFT/);
  await page
    .getByLabel('Files to open')
    .setInputFiles({ name: 'renamed.txt', mimeType: 'text/plain', buffer: saved });
  await expect(title(page)).toHaveText('atax');
  await solved(page);
  expect([decodeLink(page.url()), await headline(page)]).toEqual([decodeLink(link), figures]);
});

test('a cut link, a newer link and an unreadable file each say so, over a working page', async ({ page }) => {
  await page.goto(`./#${encodeLink(atax(1)).slice(0, -9)}`);
  await expect(page.getByRole('alert')).toContainText('cut short');
  await solved(page);
  await page.goto('./#v99.1.1.A');
  await expect(page.getByRole('alert').last()).toContainText('newer Paretoscope');
  await dropFiles(page, { '<img src=x>.png': Uint8Array.of(137, 80, 78, 71, 0, 1, 2) });
  await expect(page.getByRole('alert').last()).toContainText(
    '<img src=x>.png: error: no study can read this',
  );
  await expect(title(page)).toHaveText('3mm');
});

test('past a safe length, Share offers the file', async ({ page }) => {
  const random = seededRandom(1);
  await open(page, {
    ...atax(30_000),
    forbidden: [Array.from({ length: 15_000 }, () => random.below(36).toString(36)).join('')],
  });
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  await expect(page.getByRole('dialog')).toContainText('Send the design file instead');
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save the design file' }).click();
  expect((await download).suggestedFilename()).toBe('atax.paretoscope.json');
});

for (const [cause, name] of [
  ['full', 'QuotaExceededError'],
  ['blocked', 'SecurityError'],
]) {
  test(`a ${cause} store warns and carries on`, async ({ page }) => {
    await page.addInitScript((errorName) => {
      const refuse = () => {
        throw new DOMException('refused', errorName);
      };
      if (errorName === 'SecurityError') IDBFactory.prototype.open = refuse;
      else IDBObjectStore.prototype.put = refuse;
    }, name);
    await open(page, atax(30_000));
    await expect(page.getByRole('alert')).toContainText(`storage is ${cause}`);
    await constraint(page).press('Home');
    expect((await headline(page))[0]).toBe('1×');
  });
}

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('it runs from a sub-path, and still does once that server is gone', async ({ page }) => {
    const files = sirv('dist/app');
    const server = createServer((request, response) => {
      request.url = request.url!.startsWith('/course/tool/')
        ? request.url!.slice('/course/tool'.length)
        : '/missing';
      files(request, response);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/course/tool/`);
    await solved(page);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    server.closeAllConnections();
    server.close();
    await page.reload();
    await solved(page);
    await pickExample(page, /Block cipher/);
    await expect(page.getByRole('treeitem', { name: /encrypt_state/ }).first()).toBeAttached();
  });
});

test('a worker that crashes or dies is replaced, with the design intact', async ({ page, faults }) => {
  await open(page, { ...atax(30_000), knobs: { budget: 30_000, merge: false } });
  const [link, figures] = [page.url(), await headline(page)];
  const [first, second] = page.workers();
  await first.evaluate(() => void setTimeout(() => self.close()));
  await second.evaluate(() => void setTimeout(() => reportError(new Error('planned crash'))));
  const methods = page.getByRole('group', { name: 'Method' });
  await methods.getByRole('button', { name: 'Paper' }).click();
  await expect(page.locator('[data-status]')).toHaveAttribute('data-status', 'heuristic');
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(page.locator('[data-status]')).toHaveAttribute('data-status', 'optimal');
  await solved(page);
  expect([page.url(), await headline(page)]).toEqual([link, figures]);
  faults.splice(0, faults.length, ...faults.filter((fault) => !fault.includes('planned crash')));
});

test('the content security policy allows no script but our own files', async ({ page, faults }) => {
  // Chromium is silent about an eval that was caught; Firefox is not.
  await page.addInitScript(() =>
    addEventListener(
      'securitypolicyviolation',
      ({ blockedURI }) => blockedURI === 'eval' && console.error('eval was tried'),
    ),
  );
  await open(page);
  expect(faults).toEqual([]);
  await page.evaluate(() =>
    document.body.append(
      Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' }),
    ),
  );
  await expect(page).not.toHaveTitle('ran');
  await expect.poll(() => faults.join()).toContain('Content Security Policy');
  faults.length = 0;
});
