import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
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

for (const study of STUDIES) {
  const document = exampleDocument(study, currentExamples(study)[0]);

  test(`${study.id} is opened, dragged, shared, undone and exported`, async ({ page, browser }) => {
    await open(page);
    await page.getByRole('button', { name: study.question }).click();
    await solved(page);
    const [firstLink, firstText] = [page.url(), await details(page).innerText()];
    expect(decodeLink(firstLink).study).toBe(study.id);

    await dragOnPlot(page, 0.9, 0.2);
    await solved(page);
    const [link, text] = [page.url(), await details(page).innerText()];
    expect(decodeLink(link).knobs).toHaveProperty(study.constraint.knob);
    expect(text).not.toBe(firstText);

    const fresh = await browser.newPage({ viewport: page.viewportSize() });
    await fresh.goto(link);
    await solved(fresh);
    expect(await details(fresh).innerText()).toBe(text);
    const json = readFileSync(await downloadOf(fresh, 'Front as JSON'), 'utf8');
    expect(json).toBe(
      execFileSync(process.execPath, ['bin/paretoscope.js', 'run', link, '--format', 'json'], {
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    );
    await fresh.close();

    await page.getByRole('button', { name: 'Undo' }).click();
    await solved(page);
    expect([page.url(), await details(page).innerText()]).toEqual([firstLink, firstText]);

    const rows = readFileSync(await downloadOf(page, 'Front as CSV'), 'utf8')
      .trim()
      .split('\n');
    expect(rows[0]).toContain(
      study
        .objectives()
        .map(({ key }) => key)
        .join(),
    );
    expect(rows.filter((row) => row.includes(',true,'))).toHaveLength(1);
    for (const { label } of study.exports ?? [])
      expect(readFileSync(await downloadOf(page, label), 'utf8').length).toBeGreaterThan(20);
    for (const pane of ['.picture-pane', '.front-pane']) {
      const name = await page.locator(`${pane} svg[data-picture]`).first().getAttribute('data-picture');
      const svg = readFileSync(await downloadOf(page, `${name}: SVG`), 'utf8');
      expect(svg).toMatch(/^<svg[^>]*viewBox.*<text/s);
      expect(svg).not.toMatch(/var\(|class=|NaN/);
      const png = readFileSync(await downloadOf(page, `${name}: PNG`));
      expect([png.toString('latin1', 1, 4), png.readUInt32BE(16) > 800]).toEqual(['PNG', true]);
    }

    await page.getByRole('button', { name: 'Export' }).click();
    await page.getByRole('menuitem', { name: /^Report/ }).click();
    await expect(page.locator('.report img')).toHaveCount(2);
    expect((await page.pdf({ format: 'Letter' })).toString('latin1').match(/\/Type \/Page\b/g)).toHaveLength(
      1,
    );
  });

  test(`${study.id} has no serious axe finding, in light or dark`, async ({ page }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await open(page, document);
    await expectAccessible(page);
    await page.getByRole('button', { name: /light and dark/ }).click();
    await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(14, 17, 22)');
    await expectAccessible(page);
  });

  test(`${study.id} fits a phone, and follows a finger`, async ({ page, context }) => {
    await page.setViewportSize({ width: 390, height: 844 });
    await open(page, document);
    expect(await page.evaluate(() => window.document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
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
  });
}

test('the dialogs and the other views of the front have no serious axe finding', async ({ page }) => {
  await page.emulateMedia({ reducedMotion: 'reduce', colorScheme: 'dark' });
  await open(page);
  await page.keyboard.press('p');
  for (const tab of ['Table', 'Sweep', 'Compare']) {
    await page.getByRole('button', { name: new RegExp(`^${tab}`) }).click();
    await expectAccessible(page);
  }
  for (const key of ['?', 'Control+k', 's', 'e']) {
    await page.keyboard.press(key);
    await expect(page.getByRole('dialog')).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await expect(page.getByRole('dialog')).toBeHidden();
  }
});
