import { execSync } from 'node:child_process';
import type { Page } from '@playwright/test';
import { decodeLink } from '../src/model/link';
import { currentExamples, exampleDocument } from '../src/studies/examples';
import { STUDIES } from '../src/studies/registry';
import { constraint, details, dropFiles, expect, headline, open, solved, test } from './app';

const tab = (page: Page, name: string) => page.locator('.front-tabs').getByRole('button', { name }).click();

async function runCommand(page: Page, words: string) {
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'Command' }).fill(words);
  await page.keyboard.press('Enter');
}

test('a knob leaves a ghost, and overlays and log axes travel in the link', async ({ page }) => {
  await open(page);
  const stairs = await page.locator('.plot .series:not(.ghost) > .stairs').getAttribute('d');
  await page.getByLabel('Largest unroll, typed').fill('2');
  await page.keyboard.press('Enter');
  await expect(page.locator('.plot .series.ghost > .stairs')).toHaveAttribute('d', stairs!);
  await runCommand(page, 'overlay paper');
  await runCommand(page, 'overlay coupled');
  await runCommand(page, 'logarithmic x');
  await expect
    .poll(() => decodeLink(page.url()).view)
    .toEqual({ overlays: ['paper', 'coupled'], logX: true });
  await page.reload();
  await expect(page.locator('.plot .fading .series')).toHaveCount(3);
});

test('pins are compared with their differences marked, and the table sorts and selects', async ({ page }) => {
  await open(page);
  await page.getByRole('button', { name: 'Pin this design' }).click();
  await tab(page, 'Table');
  await page.getByRole('button', { name: /^Speedup/ }).click();
  await page.getByRole('button', { name: /^Speedup/ }).click();
  const rows = page.getByRole('table', { name: 'Points of the front' }).locator('tbody tr');
  const speedups = (await rows.locator('td:nth-child(2)').allInnerTexts()).map(Number);
  expect(speedups).toEqual(speedups.toSorted((a, b) => b - a));
  await rows.first().getByRole('button').click();
  expect((await headline(page))[0]).toBe(`${speedups[0]}×`);
  await tab(page, 'Compare');
  await expect(page.getByRole('row', { name: /^Speedup/ }).locator('mark')).toContainText(
    `${speedups[0]}× (+`,
  );
  await expect(page.getByRole('row', { name: /call to three_products/ }).locator('mark')).toContainText(
    'scratchpads',
  );
});

test('a sweep shows what the knob would give', async ({ page }) => {
  await open(page);
  await tab(page, 'Sweep');
  await expect(page.locator('[data-sweep=done]')).toBeVisible();
  const mark = page.getByRole('button', { name: /^2×: / });
  const promised = (await mark.getAttribute('aria-label'))!.split(': ')[1];
  await mark.press('Enter');
  await expect.poll(async () => (await headline(page))[0]).toBe(promised);
});

test('a design edited by hand is placed against the front, or says what it breaks', async ({ page }) => {
  await open(page);
  await page.getByRole('button', { name: 'Edit by hand' }).click();
  const type = async (design: unknown) => {
    await page.getByRole('textbox', { name: 'Design as JSON' }).press('Control+a');
    await page.keyboard.insertText(JSON.stringify(design));
  };
  const loop = { region: 3, loops: [], decoupled: [], scratchpads: [] };
  await type({ accelerators: [loop, { ...loop, region: 6 }] });
  await expect(page.getByRole('dialog')).toContainText('lies inside three_products: loop ab');
  await type({ accelerators: [{ ...loop, scratchpads: [{ array: 0, banks: 4 }] }] });
  await expect(page.getByRole('dialog')).toContainText(/beaten by \d+ designs/);
  await page.getByRole('button', { name: 'Done' }).click();
  await page.reload();
  await expect(page.locator('.own-point')).toBeVisible();
  await expect(details(page)).toContainText('scratchpad, 4 banks');
  await page.getByRole('button', { name: 'Discard the edit' }).click();
  await expect(page.locator('.own-point')).toHaveCount(0);
});

test('the copied command reproduces the view', async ({ page }) => {
  await open(page);
  await constraint(page).fill('50000');
  await page.getByRole('button', { name: 'scratchpad', exact: true }).click();
  await solved(page);
  await runCommand(page, 'export command line');
  const command = await page.getByRole('textbox', { name: 'Command' }).inputValue();
  const table = execSync(command.replace('paretoscope', 'node bin/paretoscope.js'), { encoding: 'utf8' });
  expect(table.split('\n').find((line) => line.startsWith('>'))).toContain((await headline(page))[0]);
});

for (const study of STUDIES.filter((each) => each.objectives().length >= 3).slice(0, 1)) {
  test('brushing a parallel axis narrows the table', async ({ page }) => {
    await open(page, { ...exampleDocument(study, currentExamples(study)[0]), view: { tab: 'parallel' } });
    const total = await page.locator('.design-line:not(.current)').count();
    const box = (await page.locator('.brush-track').first().boundingBox())!;
    await page.mouse.move(box.x + 10, box.y + 2);
    await page.mouse.down();
    await page.mouse.move(box.x + 10, box.y + 0.25 * box.height, { steps: 3 });
    await page.mouse.up();
    const outside = await page.locator('.design-line.outside').count();
    expect(outside).toBeGreaterThan(0);
    await tab(page, 'Table');
    await expect(page.locator('table.points tbody tr')).toHaveCount(total - outside);
  });
}

test('a file that fits several studies offers them, and its names stay text', async ({ page }) => {
  await open(page);
  await dropFiles(page, {
    'links.txt': 'Traffic\n\nMaster;Slave;Mbps\n<b>cpu</b>;ram;1,5 Gbps\ndma;ram;200\n',
  });
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /bus-matrix/ })
    .click();
  await solved(page);
  await expect(page.locator('.picture-pane')).toContainText('<b>cpu');
  await expect(page.locator('main b')).toHaveCount(0);
});

test('pasted text is opened by its content', async ({ page }) => {
  await open(page);
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', 'source\ttarget\tweight\na\tb\t100\nc\tb\t50\n');
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  });
  await expect(page.getByRole('dialog')).toContainText('pasted.txt');
});
