import { execFileSync } from 'node:child_process';
import { decodeLink } from '../src/model/link';
import { dropFiles, expect, expectAccessible, open, test } from './app';

test("a sweep's output is plotted, and a run opens from it", async ({ page }) => {
  const words = [
    'sweep',
    'datapath',
    '--example',
    'euler-step',
    '--set',
    'multipliers=1..3',
    '--set',
    'method=paper,best',
  ];
  const csv = execFileSync(process.execPath, ['dist/node/cli.js', ...words]);
  await open(page);
  await dropFiles(page, { 'runs.csv': csv });
  const dialog = page.getByRole('dialog', { name: 'runs.csv: 6 runs' });
  await expect(
    dialog.getByRole('img', { name: 'cycles against multipliers (knob)' }).locator('.marker'),
  ).toHaveCount(6);
  await expectAccessible(page, 'dialog');
  await dialog.getByRole('button', { name: 'euler-step' }).nth(2).click();
  await expect
    .poll(() => decodeLink(page.url()))
    .toMatchObject({ study: 'datapath', knobs: { multipliers: 2, method: 'paper' } });
});
