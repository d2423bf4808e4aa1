import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { details, downloadOf, expect, expectAccessible, open, pickExample, test } from './app';

test('the selected design downloads as Verilog, and its estimates link to their accuracy', async ({
  page,
}) => {
  await open(page);
  await pickExample(page, 'Two small loops');
  const files = unzipSync(readFileSync(await downloadOf(page, 'Verilog, testbenches and drivers')));
  expect(Object.keys(files)).toEqual(expect.arrayContaining(['accelerators.h', 'ps_library.v']));
  expect(strFromU8(files['tb_func1_loop_outer.v'])).toContain('PASS cycles=');
  // 3.0f, from the program's own array A.
  expect(strFromU8(files['tb_func1_loop_outer_memory.hex'])).toContain('40400000');

  const opened = page.waitForEvent('popup');
  await details(page).getByRole('link', { name: 'How accurate?' }).click();
  const manual = await opened;
  await expect(manual.getByRole('heading', { level: 1 })).toHaveText('Accuracy');
  await expect(manual.getByRole('img').first()).toHaveJSProperty('naturalWidth', 380);
  await expectAccessible(manual);
});
