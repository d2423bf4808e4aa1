import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Locator } from '@playwright/test';
import { seededRandom } from '../../src/search/random';
import { STUDIES } from '../../src/studies/registry';
import { downloadOf, dragOnPlot, expect, open, solved, test } from '../app';

const MINUTES = 5;
const CHECKS = 10;
/** Undo keeps 200 steps, and modules stay loaded, so the heap levels off but does not return to where it began. */
const MOST_GROWTH = 1.25;

test('five minutes of random use leave no error, no stale front and no growing heap', async ({
  page,
  context,
}) => {
  test.setTimeout(4 * MINUTES * 60_000);
  const random = seededRandom(Number(process.env.SEED ?? 1));
  const anyOf = async (all: Locator) => all.nth(random.below(await all.count()));
  // A control may be gone by the time it is reached, since nothing waits for a result.
  const attempt = async (all: Locator, act: (one: Locator) => Promise<unknown>) =>
    (await all.count()) > 0 && act(await anyOf(all)).catch(() => undefined);
  const click = (all: Locator) => attempt(all, (one) => one.click({ timeout: 1000 }));
  const drag = () =>
    attempt(page.locator('.plot > svg'), () => dragOnPlot(page, random.next(), random.next()));
  const actions = [
    drag,
    drag,
    () => click(page.getByRole('button', { name: STUDIES[random.below(STUDIES.length)].question })),
    async () => (
      await click(page.getByRole('button', { name: 'Examples' })),
      click(page.getByRole('menuitem'))
    ),
    () => click(page.getByRole('button', { name: 'Undo', disabled: false })),
    () => click(page.getByRole('button', { name: 'Redo', disabled: false })),
    () =>
      click(page.locator('.knob-scroll').locator('.segments button:visible, input[type=checkbox]:visible')),
    () =>
      attempt(page.locator('.knob-scroll input[type=range]:visible'), (one) =>
        one.press(random.below(2) ? 'PageUp' : 'PageDown', { timeout: 1000 }),
      ),
    () => click(page.locator('.legend button')),
    () => page.mouse.move(500 + random.below(400), 100 + random.below(600)),
  ];
  const session = await context.newCDPSession(page);
  const heapAtStart = async () => {
    await page.getByRole('button', { name: STUDIES[0].question }).click();
    await page.getByRole('button', { name: 'Examples' }).click();
    await page.getByRole('menuitem').first().click();
    await solved(page);
    await session.send('HeapProfiler.collectGarbage');
    return (await session.send('Runtime.getHeapUsage')).usedSize;
  };

  await open(page);
  for (const { question } of STUDIES) {
    await page.getByRole('button', { name: question }).click();
    await page.waitForTimeout(200);
    await solved(page);
  }
  const heaps = [];
  for (let check = 0; check < CHECKS; check++) {
    for (const end = Date.now() + (MINUTES * 60_000) / CHECKS; Date.now() < end;)
      await actions[random.below(actions.length)]();
    await page.keyboard.press('Escape');
    await page.waitForTimeout(1000);
    await solved(page);
    const fresh = execFileSync(
      process.execPath,
      ['dist/node/cli.js', 'run', page.url(), '--format', 'json'],
      { maxBuffer: 2 ** 28 },
    );
    expect(readFileSync(await downloadOf(page, 'Front as JSON'), 'utf8'), page.url()).toBe(String(fresh));
    heaps.push(await heapAtStart());
  }
  console.log(`The page's heap, in MB: ${heaps.map((bytes) => (bytes / 1e6).toFixed(1)).join(', ')}`);
  expect(heaps.at(-1)).toBeLessThan(MOST_GROWTH * heaps[CHECKS / 2 - 1]);
});
