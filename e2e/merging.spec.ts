import { readFileSync } from 'node:fs';
import { details, downloadOf, expect, expectAccessible, headline, open, solved, test } from './app';

test('a merged datapath lights each route, exports, and goes with its knob', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await open(page);
  const table = details(page).getByRole('table', { name: /area saved/ });
  await expect(table.getByRole('columnheader')).toHaveText(['#SB', '#PR', '#C', '#D', '#S', 'Area saved']);
  const saved = table.getByRole('cell').last();
  expect(parseFloat(await saved.innerText())).toBeGreaterThan(20);

  await details(page)
    .getByRole('button', { name: /merged datapath/i })
    .click();
  const picture = details(page).getByRole('group', { name: 'Merged datapath' });
  const routes = details(page).getByRole('group', { name: 'Routes' }).getByRole('button');
  await expect(picture).toContainText('fmul 32 ×');
  await expect(picture.locator('.multiplexer').first()).toBeAttached();
  await expect(picture.locator('.lit')).toHaveCount(0);

  await page.getByRole('treeitem', { name: /^loop cd/ }).hover();
  await expect(routes.and(page.locator('.lit'))).toHaveText(['three_products: pipeline at line 21']);
  await expect(picture.locator('.wires.lit')).toHaveCSS('stroke-width', '2px');
  await routes.filter({ hasText: 'line 13' }).hover();
  await expect(page.locator('.tree-row.hovered')).toContainText('loop at line 13');

  await routes.filter({ hasText: 'main' }).first().click();
  await details(page).getByLabel('every unit').check();
  await expect(picture).not.toContainText('×');
  await expect(picture.locator('.wires.idle')).toHaveCSS('stroke-dasharray', '2px, 2px');
  await expect(details(page)).toContainText(/Configuration [01]+/);
  await expectAccessible(page);
  expect(readFileSync(await downloadOf(page, 'Merged datapath: SVG'), 'utf8')).toContain('fadd 32');

  const [merged] = await headline(page);
  await page.getByLabel('Merge datapaths').uncheck();
  await expect(page.locator('[data-status]')).toHaveAttribute('data-status', 'optimal');
  await solved(page);
  await expect(saved).toHaveText('0%');
  await expect(picture).toHaveCount(0);
  expect(parseFloat((await headline(page))[0])).toBeLessThan(parseFloat(merged));
});
