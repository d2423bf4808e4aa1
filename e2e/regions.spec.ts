import AxeBuilder from '@axe-core/playwright';
import { currentExamples, exampleDocument } from '../src/studies/examples';
import { regions } from '../src/studies/regions/study';
import { expect, headline, open, solved, test } from './app';

test('the search is stepped through, a region is forbidden, and greedy follows the budget', async ({
  page,
}) => {
  await open(page, exampleDocument(regions, currentExamples(regions)[0]));
  const picture = page.locator('.picture-pane');
  const row = (name: string) => picture.getByRole('button', { name: new RegExp(`^${name},`) });
  await expect(row('A')).toHaveAccessibleName(/overlaps a chosen one/);
  await row('D').hover();
  await expect(page.locator('.line-hovered')).toHaveText('D,C,22,12');

  await picture.getByRole('button', { name: 'Search tree' }).click();
  await expect(picture.locator('[data-outcome=bound] .search-figures')).toHaveText([
    '✕ 70 < 75',
    '✕ 67 < 75',
  ]);
  await picture.getByRole('slider').press('Home');
  await picture.getByRole('slider').press('ArrowRight');
  await expect(picture.getByRole('status')).toContainText('The budget rules out E.');
  await expect(picture.locator('.search-node')).toHaveCount(2);
  await picture.getByRole('button', { name: 'Play' }).click();
  const { violations } = await new AxeBuilder({ page }).include('.picture-pane').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
  await expect(picture.locator('.search-node').nth(2)).toContainText('− A');

  await picture.getByRole('button', { name: 'Candidates' }).click();
  await row('C').click();
  await picture.getByRole('button', { name: 'Forbid', exact: true }).click();
  await expect(row('D')).toHaveAccessibleName(/^D, chosen/);
  await page.getByLabel('Method').selectOption('greedy');
  await expect(row('A')).toHaveAccessibleName(/^A, chosen/);
  const limit = page.getByLabel(/Exact limit/);
  await limit.fill('34');
  await limit.press('Enter');
  await solved(page);
  await expect.poll(() => headline(page)).toContain('70 cycles');
});
