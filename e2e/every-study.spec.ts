import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { decodeLink } from '../src/model/link';
import { currentExamples, exampleDocument } from '../src/studies/examples';
import { STUDIES } from '../src/studies/registry';
import {
  constraint,
  details,
  downloadOf,
  dragOnPlot,
  expect,
  expectAccessible,
  open,
  solved,
  test,
} from './app';

const text = async (page: Page, item: string) => readFileSync(await downloadOf(page, item), 'utf8');
const pictureIn = (page: Page, pane: string) =>
  page.locator(`${pane} svg[data-picture]`).first().getAttribute('data-picture');

async function expectCleanSvg(page: Page, pane: string) {
  const svg = await text(page, `${await pictureIn(page, pane)}: SVG`);
  expect(svg).toMatch(/^<svg[^>]*viewBox.*<text/s);
  expect(svg).not.toMatch(/var\(|class=|NaN/);
}

// What the shell does alike for every study is tested once, below.
for (const [index, study] of STUDIES.entries()) {
  const colorScheme = index % 2 ? 'dark' : 'light';
  test(`${study.id} is dragged, exported and undone, passes axe in ${colorScheme}, and fits a phone`, async ({
    page,
  }) => {
    await page.emulateMedia({ reducedMotion: 'reduce', colorScheme });
    await open(page, exampleDocument(study, currentExamples(study)[0]));
    const [firstLink, firstText] = [page.url(), await details(page).innerText()];
    await expectCleanSvg(page, '.picture-pane');
    await expectAccessible(page, 'main');

    await dragOnPlot(page, 0.9, 0.2);
    await solved(page);
    const link = page.url();
    expect(decodeLink(link).knobs).toHaveProperty(study.constraint.knob);
    expect(await details(page).innerText()).not.toBe(firstText);
    expect(await text(page, 'Front as JSON')).toBe(
      execFileSync(process.execPath, ['dist/node/cli.js', 'run', link, '--format', 'json'], {
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    );

    await page.getByRole('button', { name: 'Undo' }).click();
    await solved(page);
    expect([page.url(), await details(page).innerText()]).toEqual([firstLink, firstText]);

    await page.setViewportSize({ width: 390, height: 844 });
    await expect
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth))
      .toBeLessThanOrEqual(390);
  });
}

test('a study is picked from the list, shared, and exported in every form', async ({ page, browser }) => {
  const study = STUDIES.find(({ id }) => id === 'bus-layout')!;
  await open(page);
  await page.getByRole('button', { name: study.question }).click();
  await expect.poll(() => decodeLink(page.url()).study).toBe(study.id);
  await solved(page);
  await dragOnPlot(page, 0.9, 0.5);
  await solved(page);

  const fresh = await browser.newPage({ viewport: page.viewportSize(), serviceWorkers: 'block' });
  await fresh.goto(page.url());
  await solved(fresh);
  expect(await details(fresh).innerText()).toBe(await details(page).innerText());
  await fresh.close();
  await page.getByRole('button', { name: 'Undo' }).click();
  await solved(page);

  const rows = (await text(page, 'Front as CSV')).trim().split('\n');
  const keys = study.objectives().map(({ key }) => key);
  expect(rows[0]).toContain(keys.join());
  expect(rows.filter((row) => row.includes(',true,'))).toHaveLength(1);
  await expectCleanSvg(page, '.front-pane');
  for (const pane of ['.picture-pane', '.front-pane']) {
    const png = readFileSync(await downloadOf(page, `${await pictureIn(page, pane)}: PNG`));
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16) > 800]).toEqual(['PNG', true]);
  }

  await page.getByRole('button', { name: 'Export' }).click();
  await page.getByRole('menuitem', { name: /^Report/ }).click();
  await expect(page.locator('.report img')).toHaveCount(2);
  expect((await page.pdf({ format: 'Letter' })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(1);
});

test("a study's own export is a download", async ({ page }) => {
  const study = STUDIES.find(({ exports }) => exports)!;
  await open(page, exampleDocument(study, currentExamples(study)[0]));
  expect((await text(page, study.exports![0].label)).length).toBeGreaterThan(20);
});

test('on a phone the constraint follows a finger, and a menu changes the study', async ({
  page,
  context,
}) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page);
  const before = await constraint(page).inputValue();
  const box = (await page.locator('.plot > svg').boundingBox())!;
  const touch = await context.newCDPSession(page);
  const at = (fraction: number) => [
    { x: box.x + fraction * box.width, y: box.y + (1 - fraction) * box.height },
  ];
  await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: at(0.8) });
  for (const fraction of [0.7, 0.5, 0.22])
    await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: at(fraction) });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await expect(constraint(page)).not.toHaveValue(before);
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await page.getByRole('combobox', { name: 'Study' }).selectOption('bus-width');
  await expect(page.locator('.study-choice span')).toHaveText(/How wide must my buses be/);
  await expectAccessible(page);
});

test('the shell, the dialogs and the other views of the front have no serious axe finding', async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await open(page);
  await expectAccessible(page);
  await page.getByRole('button', { name: /light and dark/ }).click();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(14, 17, 22)');
  await expectAccessible(page);
  await page.keyboard.press('p');
  for (const tab of ['Table', 'Sweep', 'Compare']) {
    await page.getByRole('button', { name: new RegExp(`^${tab}`) }).click();
    await expectAccessible(page, '.front-pane');
  }
  for (const key of ['?', 'Control+k', 's', 'e']) {
    await page.keyboard.press(key);
    await expect(page.getByRole('dialog')).toBeVisible();
    await expectAccessible(page, 'dialog');
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  }
});
