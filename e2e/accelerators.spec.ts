import type { Page } from '@playwright/test';
import { zipSync } from 'fflate';
import { decodeLink } from '../src/model/link';
import { details, dropFiles, expect, headline, open, pickExample, solved, test } from './app';

const budget = (page: Page) => page.getByRole('slider', { name: 'Area budget' });
const accelerated = (page: Page) => page.getByRole('treeitem', { name: /accelerated/ });
const source = (page: Page) => page.getByRole('textbox', { name: /^Source of/ });

test('the first screen is solved without Clang, and the budget moves all the panes', async ({ page }) => {
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await open(page);
  await expect(page.getByText('drag me')).toBeVisible();
  await expect(accelerated(page).first()).toBeVisible();
  await expect(page.locator('.line-chosen').first()).toBeAttached();
  await expect(page.locator('.heat', { hasText: '111k' }).first()).toBeVisible();

  await budget(page).press('Home');
  await expect(accelerated(page)).toHaveCount(0);
  await expect(page.locator('.line-chosen')).toHaveCount(0);
  expect((await headline(page))[0]).toBe('1×');
  await budget(page).press('ArrowRight');
  expect(parseFloat((await headline(page))[0])).toBeGreaterThan(1);
  await page.getByLabel('Exact limit').fill('5%');
  await page.keyboard.press('Enter');
  await expect(budget(page)).toHaveAttribute('aria-valuetext', '61,700 µm² (5% of the CPU)');
  await expect(details(page).getByRole('img', { name: /^Schedule. Pipeline at line/ })).toBeVisible();

  await pickExample(page, /JPEG/);
  expect(requests.filter((url) => /llvm/.test(url))).toEqual([]);
});

test('hovering a region, a line or a point lights the others', async ({ page }) => {
  await open(page);
  await page.getByRole('treeitem', { name: /^call to three_products/ }).hover();
  await expect(page.locator('.card.hovered')).toContainText('call to three_products');
  await expect(page.locator('.lit-points')).toBeAttached();
  await page.getByRole('treeitem', { name: /^loop ab/ }).hover();
  await expect(page.locator('.line-hovered').first()).toContainText('ab: for');
  await page.locator('.cm-line', { hasText: 'cd: for' }).hover({ position: { x: 40, y: 8 } });
  await expect(page.locator('.tree-row.hovered')).toContainText('loop cd');
  await page.locator('.selected-point circle').hover({ force: true });
  await expect(page.locator('.tree-row.hovered.chosen')).toHaveCount(2);
});

test('a region tells its facts, and can be forced or forbidden by keyboard', async ({ page }) => {
  await open(page);
  await pickExample(page, /Two small loops/);
  await page.getByRole('treeitem', { name: /stays in software: it calls printf, which does I\/O/ }).click();
  await expect(page.getByRole('group', { name: 'Region facts' })).toContainText('cannot become hardware');
  await page.getByRole('treeitem', { name: /^loop outer/ }).click();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('group', { name: 'Region facts' })).toContainText(
    'flow dependence, line 17 → 17, distance 1, by affine analysis',
  );
  await page.getByRole('button', { name: 'Force' }).press('Enter');
  await expect(page.getByRole('treeitem', { name: /^loop dot_product.*accelerated, forced/ })).toBeAttached();
  await page.getByRole('button', { name: 'Release func1: loop dot_product' }).click();
  await expect(
    page.getByRole('treeitem', { name: /^loop dot_product.*inside an accelerator/ }),
  ).toBeAttached();
});

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('a dropped program is compiled; errors, traps and Cancel leave the last result; it all works offline', async ({
    page,
    context,
  }) => {
    test.setTimeout(300_000);
    const program = (body: string) =>
      `#include "size.h"\nint v[N];\nint main(int argc, char **argv) {\n${body}\n}\n`;
    const retype = async (body: string) => {
      await source(page).press('Control+a');
      await page.keyboard.insertText(program(body));
    };
    await open(page);
    const archive = {
      'mine/squares.c': program('squares: for (int i = 0; i < N; i++) v[i] = i * i;'),
      'mine/include/size.h': '#define N 4000\n',
    };
    await dropFiles(page, {
      'mine.zip': zipSync(
        Object.fromEntries(Object.entries(archive).map(([name, text]) => [name, Buffer.from(text)])),
      ),
    });
    await expect(page.getByRole('treeitem', { name: /^loop squares.*accelerated/ })).toBeVisible({
      timeout: 120_000,
    });
    await solved(page);
    const good = await headline(page);

    await page.getByRole('button', { name: 'squares.c', exact: true }).click();
    await retype('return oops;');
    await expect(page.getByRole('alert')).toContainText(
      /squares.c:4:8 use of undeclared identifier 'oops'.*\^/s,
    );
    await expect(page.locator('.cm-lintRange-error')).toHaveText('oops');
    expect(await headline(page)).toEqual(good);

    await retype('return 5 / (argc - 1);');
    await expect(page.getByRole('alert')).toContainText(
      'squares.c:4 the program trapped: integer division by zero',
      { timeout: 60_000 },
    );
    await retype('for (;;) v[v[0] & 1] = 0;');
    await expect(page.getByText('Running the program')).toBeVisible({ timeout: 60_000 });
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByText(/^Cancelled/)).toBeVisible();
    expect(await headline(page)).toEqual(good);

    const storedClangFiles = () =>
      page.evaluate(
        async () =>
          (await (await caches.open(`paretoscope ${document.baseURI.split('#')[0]} clang`)).keys()).length,
      );
    await expect.poll(storedClangFiles, { timeout: 60_000 }).toBe(5);
    await context.setOffline(true);
    await retype('cubes: for (int i = 0; i < N; i++) v[i] = i * i * i;');
    await expect.poll(() => JSON.stringify(decodeLink(page.url()))).toContain('cubes');
    await page.reload();
    await expect(page.getByRole('treeitem', { name: /^loop cubes.*accelerated/ })).toBeVisible({
      timeout: 120_000,
    });
  });
});
