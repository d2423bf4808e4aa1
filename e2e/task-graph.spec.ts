import { newDocument } from '../src/model/design-document';
import { details, expect, headline, open, solved, test } from './app';

test('a task graph is edited on its canvas, and a task is moved by hand', async ({ page }) => {
  const text = 'digraph { period=10; a [time=4]; b [time=5]; a -> b }';
  await open(page, newDocument('multiprocessor', { files: [{ name: 'g.dot', text }] }));
  const input = page.getByRole('region', { name: 'Input' });
  const task = (name: string) => input.getByRole('button', { name: new RegExp(`^${name},`) });

  await input.getByRole('button', { name: 'Add task' }).click();
  await input.getByLabel('Time of task3').fill('9');
  await page.keyboard.press('Enter');
  await expect(task('task3')).toHaveAccessibleName('task3, takes 9');
  await input.getByRole('button', { name: 'Link to…' }).click();
  await task('a').press('Enter');
  await input.getByLabel('Volume from task3 to a').fill('8');
  await page.keyboard.press('Enter');
  await expect(task('task3 to a')).toHaveAccessibleName('task3 to a, volume 8, distance 0');
  await solved(page);
  expect((await headline(page)).slice(0, 3)).toEqual(['2', '9', '2']);

  await page.locator('.task-node[data-draggable=b]').dragTo(page.locator('.task-node[data-draggable=task3]'));
  await expect(details(page)).toContainText('Edited by hand');
  await expect.poll(async () => (await headline(page)).slice(0, 3)).toEqual(['2', '14', '3']);
});
