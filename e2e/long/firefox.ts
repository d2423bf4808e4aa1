// npm run test:firefox. Playwright drives only its own build of Firefox; Puppeteer drives an ordinary one.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { newDocument } from '../../src/model/design-document';
import { encodeLink } from '../../src/model/link';
import { formatQuantity } from '../../src/model/quantity';
import { STUDIES } from '../../src/studies/registry';
import { findOnPath } from '../browser';
import { startServer } from '../server';

const executablePath = findOnPath(['firefox-esr', 'firefox']);
assert(executablePath, 'There is no Firefox on the PATH');
const server = await startServer();
const browser = await puppeteer.launch({
  browser: 'firefox',
  executablePath,
  defaultViewport: { width: 1280, height: 720 },
});
const page = await browser.newPage();
const faults: string[] = [];
page.setDefaultTimeout(300_000);
page.on('pageerror', (error) => faults.push(String(error)));
page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));

/** The selected design's first figure, once the last front has come. */
async function headline() {
  await sleep(500);
  await page.waitForSelector('[data-status]:not([data-status=solving])');
  await page.waitForSelector('[data-settled=true]');
  return page.$eval('.headline dd', (element) => element.textContent);
}

async function visit(url: string) {
  await page.goto('about:blank');
  await page.goto(url);
  return headline();
}

/** The page's address, once the command line has given the same figure for it. */
async function expectSameAsNode(shown: string | null) {
  const link = await page.evaluate(() => location.href);
  const json = execFileSync(process.execPath, ['dist/node/cli.js', 'run', link, '--format', 'json'], {
    maxBuffer: 2 ** 28,
  });
  const { study, objectives, points, selected } = JSON.parse(String(json));
  const { prefers } = STUDIES.find(({ id }) => id === study)!.constraint;
  const expected = formatQuantity(
    points[selected].metrics[prefers],
    objectives.find(({ key }: { key: string }) => key === prefers).unit,
  );
  assert(shown?.startsWith(expected), `${study} shows ${shown}, and Node gives ${expected}`);
  console.log(`${study}: ${expected}`);
  return link;
}

try {
  const first = await visit(server.url);
  const { x, y, width, height } = (await (await page.$('.plot > svg'))!.boundingBox())!;
  await page.mouse.move(x + 0.9 * width, y + 0.6 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.2 * width, y + 0.6 * height, { steps: 8 });
  await page.mouse.up();
  const dragged = await headline();
  assert.notEqual(dragged, first);
  const link = await expectSameAsNode(dragged);
  await page.click('[aria-label=Undo]');
  assert.equal(await headline(), first);
  assert.equal(await visit(link), dragged);

  const text = 'int v[4000];\nint main(void) {\n  for (int i = 0; i < 4000; i++) v[i] = i * i;\n}\n';
  await expectSameAsNode(
    await visit(
      `${server.url}#${encodeLink(newDocument('accelerators', { files: [{ name: 'squares.c', text }] }))}`,
    ),
  );

  await visit(server.url);
  for (const { question } of STUDIES.slice(1)) {
    await page.click(`.study-list button::-p-text(${JSON.stringify(question)})`);
    const shown = await headline();
    await page.waitForSelector('.picture-pane svg[data-picture]');
    await expectSameAsNode(shown);
  }
  assert.deepEqual(faults, []);
  console.log(`The main journey passed in ${await browser.version()}.`);
} finally {
  await browser.close();
  server.stop();
}
