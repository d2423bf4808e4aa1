import { currentExamples, exampleDocument } from '../src/studies/examples';
import { lattice } from '../src/studies/lattice/study';
import { details, expect, open, test } from './app';

test('a graph that is dropped on the array is mapped, or is told why not', async ({ page }) => {
  await open(page, exampleDocument(lattice, currentExamples(lattice)[1]));
  const picture = page.locator('.picture-pane');
  const drop = async (name: string, text: string) => {
    const dataTransfer = await page.evaluateHandle(
      ([content, file]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], file));
        return transfer;
      },
      [text, name],
    );
    await picture.locator('svg[data-picture]').dispatchEvent('drop', { dataTransfer });
  };
  await drop('product.dot', 'digraph { m [label=mul]; s [label=add]; m -> s }');
  await expect(details(page)).toContainText('new-product maps.');
  await expect(picture.locator('.cell.used')).toHaveCount(2);
  await drop('ratio.dot', 'digraph { d [label=div] }');
  await expect(picture.getByRole('status')).toContainText('it needs an operator div');
});
