import type { Locator, Page } from '@playwright/test';
import { newDocument } from '../src/model/design-document';
import { details, expect, headline, open, solved, test } from './app';

const python = newDocument('bus-matrix', { example: 'python', revision: 1 });
const matrix = (page: Page) => page.getByRole('group', { name: 'Bus matrix' });
const chip = (page: Page, name: string) =>
  matrix(page).getByRole('button', { name: new RegExp(`\\b${name}\\b`) });
const busOf = async (page: Page, name: string) =>
  /on (\w+)$/.exec((await chip(page, name).getAttribute('aria-label'))!)![1];

async function centreOf(locator: Locator) {
  const { x, y, width, height } = (await locator.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

test('a slave that is dragged to another cluster is simulated there', async ({ page }) => {
  await open(page, python);
  const [before] = await headline(page);
  const [from, to] = [await centreOf(chip(page, 'VM6')), await centreOf(chip(page, 'VM3'))];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => (await busOf(page, 'VM6')) === (await busOf(page, 'VM3'))).toBe(true);
  expect(Number((await headline(page))[0])).toBe(Number(before) + 1);

  // With the rest of that cluster too, one access point has more than it can carry.
  for (const name of ['VM7', 'VM5a', 'NetIF2']) {
    await page.getByLabel('Slave to move').selectOption(name);
    await page.getByLabel('Its bus').selectOption({ label: await busOf(page, 'VM3') });
    await expect.poll(async () => (await busOf(page, name)) === (await busOf(page, 'VM3'))).toBe(true);
  }
  await expect(matrix(page).getByText('too slow')).toBeVisible();
});

test('a slave moves by keyboard and by touch', async ({ page, context }) => {
  await open(page, python);
  const home = await busOf(page, 'UART');
  await chip(page, 'UART').focus();
  await page.keyboard.press('ArrowUp');
  await expect.poll(() => busOf(page, 'UART')).not.toBe(home);
  await expect(chip(page, 'UART')).toBeFocused();

  const [from, to] = [await centreOf(chip(page, 'UART')), await centreOf(chip(page, 'GPIO'))];
  const session = await context.newCDPSession(page);
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [from] });
  await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [to] });
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await expect.poll(() => busOf(page, 'UART')).toBe(home);
});

test('a forbidden cluster is solved around, and hovering lights a slave', async ({ page }) => {
  await open(page, python);
  const row = details(page).getByRole('row', { name: /^C1/ });
  const slaves = (await row.locator('.names').innerText()).split(', ');
  await row.hover();
  await expect(chip(page, slaves[0])).toHaveClass(/lit/);
  await row.getByRole('button', { name: 'Forbid' }).click();
  await expect
    .poll(async () => new Set(await Promise.all(slaves.map((name) => busOf(page, name)))).size)
    .toBeGreaterThan(1);
  await solved(page);
});
