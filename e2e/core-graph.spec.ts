import type { Locator, Page } from '@playwright/test';
import { parse } from 'yaml';
import { newDocument } from '../src/model/design-document';
import { decodeLink } from '../src/model/link';
import { expect, expectAccessible, open, test } from './app';

const EDGES = 'master;slave;mbps\ncpu;ram;1400,5\ndma;ram;64\ncpu;uart;2\n';

const openEdges = (page: Page) =>
  open(page, newDocument('bus-layout', { files: [{ name: 'soc.csv', text: EDGES }] }));
const pane = (page: Page) => page.getByRole('region', { name: 'Input' });
const part = (page: Page, name: string) => pane(page).getByRole('button', { name: new RegExp(`^${name},`) });
const button = (page: Page, name: string) => pane(page).getByRole('button', { name, exact: true });
const outline = (page: Page, name: string) => part(page, name).locator('.node-outline');

/** The graph as the address holds it, which is what a link would share. */
function shared(page: Page) {
  const { source } = decodeLink(page.url());
  const [file] = 'files' in source ? source.files : [];
  return 'text' in file ? parse(file.text) : null;
}

async function middleOf(target: Locator) {
  const { x, y, width, height } = (await target.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

async function drag(page: Page, from: { x: number; y: number }, to: { x: number; y: number }) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 4 });
  await page.mouse.up();
}

async function enter(field: Locator, text: string) {
  await field.fill(text);
  await field.press('Enter');
}

test('a pointer links and resizes cores, and one drag is one undo step', async ({ page }) => {
  await openEdges(page);
  const spot = await part(page, 'ram').getAttribute('transform');
  await outline(page, 'dma').click();
  await drag(page, await middleOf(page.locator('[data-handle=link]')), await middleOf(outline(page, 'uart')));
  await expect(page.getByText('soc.csv was converted to soc.yaml')).toBeVisible();
  await enter(page.getByLabel('Load from dma to uart'), '25 MB/s');
  await expect.poll(() => shared(page).links?.at(-1)).toEqual({ source: 'dma', target: 'uart', mbps: 200 });

  await outline(page, 'cpu').click();
  const corner = await middleOf(page.locator('[data-handle=resize] rect'));
  await drag(page, corner, { x: corner.x + 12, y: corner.y });
  await expect.poll(() => shared(page).cores[0].width).toBeGreaterThan(1500);
  expect(shared(page).cores[0].height).toBe(1000);
  await expect(part(page, 'ram')).toHaveAttribute('transform', spot!);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(part(page, 'cpu')).toHaveAccessibleName('cpu, master, 1,000 × 1,000 µm');
  await expect(part(page, 'dma to uart')).toHaveAccessibleName('dma to uart, 200 Mbps');
});

test('the keyboard draws a graph from a new one', async ({ page }) => {
  await openEdges(page);
  await button(page, 'More').press('Enter');
  await page.getByRole('menuitem', { name: /New graph/ }).press('Enter');
  await expect(part(page, 'RAM')).toBeVisible();
  await button(page, 'Add core').press('Enter');
  await part(page, 'core3').press('Enter');
  await expect(page.getByLabel('Name of core3')).toBeFocused();
  await page.keyboard.type('DSP\n');
  await part(page, 'DSP').press('Shift+ArrowRight');
  await page.keyboard.press('l');
  await part(page, 'RAM').press('Enter');
  await expect(page.getByLabel('Load from DSP to RAM')).toBeFocused();
  await page.keyboard.type('1.4 Gbps\n');
  await part(page, 'CPU').press('Delete');
  await expect(part(page, 'RAM')).toBeFocused();
  await expect
    .poll(() => shared(page))
    .toMatchObject({
      cores: [{ name: 'RAM' }, { name: 'DSP', width: 1100, height: 1000 }],
      links: [{ source: 'DSP', target: 'RAM', mbps: 1400 }],
    });
});

test('the table edits the same graph, and a fault in the text is placed', async ({ page }) => {
  await openEdges(page);
  await button(page, 'Table').click();
  await enter(page.getByLabel('Name of dma'), 'cpu');
  await expect(page.getByLabel('Name of dma')).toHaveAttribute('title', /two cores named "cpu"/);
  await enter(page.getByLabel('Name of dma'), '<b>dsp');
  await page.getByLabel('Role of ram').selectOption('memory');
  await button(page, 'Delete uart').click();
  await expect
    .poll(() => shared(page))
    .toMatchObject({
      cores: [{ name: 'cpu' }, { role: 'memory' }, { name: '<b>dsp' }],
      links: [{ mbps: 1400.5 }, { source: '<b>dsp' }],
    });

  await button(page, 'Text').click();
  await page.getByLabel('Source of soc.yaml').fill('links:\n- {source: a, target: b, mbps: -1}');
  await expect(pane(page).getByRole('alert')).toContainText('soc.yaml:2:3 the load from a to b is negative');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, colorScheme: 'dark' });

  test('a finger links cores, and axe finds nothing serious in dark or light', async ({ page, context }) => {
    await openEdges(page);
    await outline(page, 'dma').tap();
    const [from, to] = [
      await middleOf(page.locator('[data-handle=link]')),
      await middleOf(outline(page, 'uart')),
    ];
    const touch = await context.newCDPSession(page);
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [from] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [to] });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expect(part(page, 'dma to uart')).toHaveAttribute('aria-pressed', 'true');

    for (const tab of ['Graph', 'Table']) {
      await button(page, tab).press('Enter');
      for (const colorScheme of ['dark', 'light'] as const) {
        await page.emulateMedia({ colorScheme });
        await expectAccessible(page, '.input-pane');
      }
    }
  });
});
