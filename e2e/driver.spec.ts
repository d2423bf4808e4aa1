import { dropFiles, expect, open, solved, test } from './app';

const KERNEL = `void scale(int n, float factor, float *x) {
  for (int i = 0; i < n; i++)
    x[i] *= factor;
}`;

test('a kernel with no main asks for a size, keeps it in the link, and hands over its driver', async ({
  page,
}) => {
  test.slow();
  await open(page);
  await dropFiles(page, { 'scale.c': KERNEL });
  await page.getByLabel('Size of x').fill('300', { timeout: 90_000 });
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Source of the driver')).toContainText('int n = 300;', { timeout: 90_000 });
  await solved(page);
  await expect(page.getByRole('tree')).toContainText('scale()');
  await expect(page.getByRole('tree')).not.toContainText('driver');

  await page.reload();
  await page.getByText('Generated driver for scale').click({ timeout: 90_000 });
  await expect(page.getByLabel('Size of x')).toHaveValue('300');
  await page.getByRole('button', { name: 'Edit as a file' }).click();
  await expect(page.getByLabel('Source of driver.c')).toContainText('#include "scale.c"');
  await expect(page.getByText('Generated driver for scale')).toBeHidden({ timeout: 90_000 });
  await solved(page);
});
