import { decodeLink } from '../src/model/link';
import { details, expect, headline, open, solved, test } from './app';

test('one click carries a core graph or a hot block to another study, and Back returns', async ({ page }) => {
  await open(page);
  const before = await headline(page);
  const carryTo = async (study: string) => {
    await details(page).getByRole('button', { name: study, exact: true }).click();
    await expect.poll(() => decodeLink(page.url()).study).toBe(study);
    await solved(page);
    return decodeLink(page.url());
  };
  expect(JSON.stringify((await carryTo('bus-layout')).source)).toContain('name: CPU');
  await page.goBack();
  await expect.poll(() => headline(page)).toEqual(before);
  await solved(page);

  const { knobs } = await carryTo('datapath');
  expect(knobs.kernel).toMatch(/^three_products:/);
  await expect(details(page)).toContainText(`${knobs.kernel} takes`);
});
