import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { newDocument } from '../src/model/design-document';
import { constraint, dragOnPlot, dropFiles, expect, expectAccessible, open, solved, test } from './app';

const FIVE_REGIONS = newDocument('regions', { example: 'five-regions', revision: 1 }, { budget: 10 });

const panelOf = (page: Page) => page.getByRole('complementary', { name: 'Lesson' });
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

test('a student takes a lesson, and the teacher checks the link', async ({ page }) => {
  await open(page, FIVE_REGIONS);
  const panel = panelOf(page);
  await page.getByRole('button', { name: /^Lessons/ }).click();
  await page.getByRole('button', { name: /Greedy against exact/ }).click();
  await button(page, 'Start').click();
  await panel.getByRole('textbox').fill('60');
  await button(page, 'Check').click();
  await expect(panel).toContainText('The solver: 57 cycles');

  await button(page, 'Step 3').click();
  await expect(panel).toContainText('now 60 cycles');
  await expect(page.getByLabel('Method')).toBeDisabled();
  await dragOnPlot(page, 0.5, 0.3);
  await expect(page.getByText('The lesson has locked that knob.')).toBeVisible();
  await expect(constraint(page)).toHaveValue('35');
  await button(page, 'Forbid').click();
  await expect(panel).toContainText('Goal met');
  await expectAccessible(page, '.lesson-panel');

  await button(page, 'Step 6').click();
  await button(page, 'Answers').click();
  await panel.getByLabel('Name').fill('A student');
  await button(page, 'Hand in as a link').click();
  const link = await page.getByLabel('Link').inputValue();

  await page.goto('about:blank');
  await page.goto(link);
  await expect(panel).toContainText('1 of 6 right');
  await expect(panel.getByLabel('Name')).toHaveValue('A student');
  await page.getByRole('button', { name: /Help greedy along/ }).click();
  await expect(page.getByRole('list', { name: 'Your choices' })).toContainText('forbidden');
  await button(page, 'Leave the lesson').click();
  await expect(page.getByLabel('Method', { exact: true })).toBeEnabled();

  const { points, selected } = JSON.parse(
    String(execFileSync(process.execPath, ['bin/paretoscope.js', 'run', link, '--format', 'json'])),
  );
  expect(points[selected].metrics).toEqual({ cost: 35, merit: 60 });
});

test('a teacher writes a lesson, saves it, and embeds it in a narrow frame', async ({ page, context }) => {
  await open(page, FIVE_REGIONS);
  await page.keyboard.press('Control+k');
  await page.keyboard.insertText('write lesson');
  await page.keyboard.press('Enter');
  const lesson = (knob: string) =>
    `---\nhide: [${knob}]\n---\n# Mine\n<img src="x.png"> ![far](https://example.org/a.png)\n## Go\n\`\`\`goal\nreach: [merit >= 75]\n\`\`\`\n`;
  const editor = page.getByRole('textbox', { name: 'Lesson in Markdown' });
  await editor.fill(lesson('mehtod'));
  await expect(page.getByRole('dialog')).toContainText('Line 2 error: there is no knob mehtod');
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('<img src="x.png"> [image: far]');
  await editor.fill(lesson('method'));
  const download = page.waitForEvent('download');
  await button(page, 'Save as .md').click();
  const saved = readFileSync(await (await download).path());
  await button(page, 'Try it').click();
  await button(page, 'Leave the lesson').click();

  await dropFiles(page, { 'mine.md': saved });
  await expect(panelOf(page)).toContainText('Mine');
  await button(page, 'Share').click();
  await page.getByLabel('Embed in a course page').check();
  const snippet = await page.getByLabel('HTML to embed').inputValue();
  await page.setViewportSize({ width: 390, height: 720 });
  await page.route('**/course.html', (route) =>
    route.fulfill({ contentType: 'text/html', body: `<link rel="icon" href="data:,">${snippet}` }),
  );
  await page.goto('./course.html');
  const frame = page.frameLocator('iframe');
  await frame.getByRole('button', { name: 'Start' }).click();
  await expect(frame.getByText('now 30 cycles')).toBeInViewport();
  await expect(frame.getByLabel('Method').or(frame.getByRole('button', { name: 'Export' }))).toHaveCount(0);
  await frame.getByLabel(/Exact limit/).fill('35');
  await page.keyboard.press('Enter');
  await expect(frame.getByText('Goal met')).toBeInViewport();
  const opened = context.waitForEvent('page');
  await frame.getByRole('link', { name: /Open in full/ }).click();
  const full = await opened;
  await expect(panelOf(full)).toContainText('Goal met');
  await expect(button(full, 'Export')).toBeVisible();
});

test('the annealer steps forward and back, and follows a knob', async ({ page }) => {
  await open(page, newDocument('bus-layout', { example: 'packet-router', revision: 1 }, { method: 'paper' }));
  await button(page, 'Step through').click();
  const story = page.locator('.step-story');
  await button(page, 'Forward').click();
  await expect(story).toContainText(/accept|reject/);
  await button(page, 'Back').click();
  await expect(story).toContainText('It starts with a bus for each link');
  const start = await story.innerText();
  await page.getByLabel('Conflict weight, typed').fill('1');
  await page.keyboard.press('Enter');
  await solved(page);
  await expect(story).not.toHaveText(start);
  await expectAccessible(page, '.picture-pane');
});
