import type { Page } from '@playwright/test';
import { newDocument } from '../src/model/design-document';
import { expect, headline, open, solved, test } from './app';

const FOUR_CORES = newDocument('bus-layout', { example: 'four-cores', revision: 1 }, { maxLength: 36 });

const core = (page: Page, name: string) => page.locator(`.placed-core[data-core="${name}"]`);
const busRows = (page: Page) => page.getByRole('table', { name: 'Buses' }).locator('tbody');
const choices = (page: Page) => page.getByRole('list', { name: 'Your choices' });
const undo = (page: Page) => page.getByRole('button', { name: 'Undo' }).click();

async function centreOf(page: Page, name: string) {
  const { x, y, width, height } = (await core(page, name).locator('.macro').boundingBox())!;
  return { x: Math.round(x + width / 2), y: Math.round(y + height / 2) };
}

test.use({ contextOptions: { reducedMotion: 'reduce' }, hasTouch: true });

test('a drag pins a core and routes again; the link carries it, and one undo takes it back', async ({
  page,
  context,
}) => {
  await open(page, FOUR_CORES);
  const [before, from] = [await headline(page), await centreOf(page, '3')];
  const picture = (await page.getByRole('group', { name: 'Floorplan' }).boundingBox())!;
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(picture.x + picture.width - 30, picture.y + 30, { steps: 5 });
  await page.mouse.up();
  await expect(choices(page)).toContainText('3 pinned at');
  await solved(page);
  await expect(core(page, '3')).toHaveAttribute('aria-pressed', 'true');
  const pinned = await centreOf(page, '3');
  expect(pinned.x).toBeGreaterThan(picture.x + 0.6 * picture.width);
  expect(pinned.y).toBeLessThan(picture.y + 0.4 * picture.height);

  const other = await context.newPage();
  await other.goto(page.url());
  await solved(other);
  expect(await centreOf(other, '3')).toEqual(pinned);
  await other.close();

  await undo(page);
  await expect(core(page, '3')).toHaveAttribute('aria-pressed', 'false');
  await expect.poll(() => centreOf(page, '3')).toEqual(from);
  await expect.poll(() => headline(page)).toEqual(before);
});

test('keys and touch move a core too, and it can be unpinned', async ({ page, context }) => {
  await open(page, FOUR_CORES);
  const from = await centreOf(page, '1');
  await core(page, '1').press('ArrowRight');
  expect((await centreOf(page, '1')).x).toBeGreaterThan(from.x);
  await core(page, '1').press('Escape');
  await expect.poll(() => centreOf(page, '1')).toEqual(from);
  for (const key of ['ArrowUp', 'r', 'Enter']) await core(page, '1').press(key);
  await expect(choices(page)).toContainText('1 pinned at');
  await core(page, '1').press('Delete');
  await expect(choices(page)).toHaveCount(0);
  await solved(page);

  const touch = await context.newCDPSession(page);
  // The cores glide to their new places, and hovering waits until this one is still.
  await core(page, '2').hover();
  const { x, y } = await centreOf(page, '2');
  await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }] });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x: x + 40, y }] });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await page.getByRole('button', { name: 'Unpin 2' }).click();
  await expect(core(page, '2')).toHaveAttribute('aria-pressed', 'false');
});

test('a bus lights its cores, can be forbidden, and takes a link by hand', async ({ page }) => {
  await open(page, FOUR_CORES);
  await expect(busRows(page)).toHaveCount(2);
  const triangle = busRows(page).filter({ hasText: '1, 2, 4' });
  await expect(triangle).toContainText('100%');
  await triangle.hover();
  await expect(page.locator('.placed-core[data-hovered]')).toHaveCount(3);
  await expect(core(page, '3').locator('.bus-wire')).toHaveAttribute('data-emphasis', 'dim');

  await triangle.getByRole('button', { name: 'Forbid' }).click();
  await expect(triangle).toHaveCount(0);
  await choices(page)
    .getByRole('button', { name: /^Release the bus/ })
    .click();
  await expect(triangle).toHaveCount(1);
  await solved(page);

  await page.getByLabel('Bus of 1–3').selectOption('B1');
  await expect(busRows(page)).toHaveCount(1);
  await expect(busRows(page)).toContainText('1, 2, 3, 4');
  await expect(busRows(page)).toContainText('66.7%');
});
