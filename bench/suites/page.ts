import { gzipSync } from 'node:zlib';
import { chromium, type Page } from '@playwright/test';
import { launchOptions } from '../../e2e/browser';
import { startServer } from '../../e2e/server';
import { encodeLink } from '../../src/model/link';
import { largest, range, sum } from '../../src/search/collections';
import { currentExamples, exampleDocument } from '../../src/studies/examples';
import { requireStudy } from '../../src/studies/registry';
import { atMost, type Measurement, noted, percentile } from '../harness';

const FRAME_MS = 1000 / 60;
const DRAG_MOVES = 80;
const KNOB_CHANGES = [
  ['Memory latency, typed', '6'],
  ['Largest unroll, typed', '4'],
  ['Memory latency, typed', '2'],
  ['Largest unroll, typed', '8'],
];

// These run in the page. They are text, since the TypeScript loader would add helpers of its own to a function.
const WATCH = `
  window.times = { tasks: [], moves: [] };
  new PerformanceObserver((list) => times.tasks.push(...list.getEntries().map((entry) => entry.duration))).observe({ type: 'longtask' });
  // A message posted from an animation frame is handled right after that frame is painted.
  window.afterPaint = (then) => requestAnimationFrame(() => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = then;
    port2.postMessage(0);
  });
  addEventListener('pointermove', ({ buttons }) => {
    const start = performance.now();
    if (buttons) afterPaint(() => times.moves.push(performance.now() - start));
  }, true);`;

const TIME_NEXT_SOLVE = `window.solveTimes = new Promise((resolve) => addEventListener('keydown', () => {
  const start = performance.now();
  let first, wasStale = false;
  const observer = new MutationObserver(() => {
    const isStale = document.querySelector('.plot .faded') !== null;
    if (wasStale && !isStale) first ??= performance.now() - start;
    wasStale ||= isStale;
    if (first === undefined || document.querySelector('[data-status=solving]')) return;
    observer.disconnect();
    resolve({ first, last: performance.now() - start });
  });
  observer.observe(document.querySelector('.front-pane'), { subtree: true, attributes: true, childList: true });
}, { once: true, capture: true })), undefined`;

async function settle(page: Page): Promise<void> {
  await page.waitForSelector('[data-status=heuristic]');
  await page.waitForSelector('[data-settled=true]', { state: 'attached' });
  await page.waitForSelector('.cm-line');
}

async function dragBudget(page: Page): Promise<void> {
  const { x = 0, y = 0, width = 0, height = 0 } = (await page.locator('.plot > svg').boundingBox()) ?? {};
  await page.mouse.move(x + 0.9 * width, y + 0.8 * height);
  await page.mouse.down();
  for (const move of range(DRAG_MOVES))
    await page.mouse.move(x + width * (0.9 - (0.8 * move) / DRAG_MOVES), y + 0.8 * height);
  await page.mouse.up();
}

async function turnKnobs(page: Page): Promise<{ first: number; last: number }[]> {
  const times: { first: number; last: number }[] = [];
  for (const [label, value] of KNOB_CHANGES) {
    await page.getByLabel(label).fill(value);
    await page.evaluate(TIME_NEXT_SOLVE);
    await page.keyboard.press('Enter');
    times.push(await page.evaluate('solveTimes'));
  }
  return times;
}

export async function* measure(): AsyncGenerator<Measurement> {
  const server = await startServer();
  const browser = await chromium.launch(await launchOptions());
  try {
    // The service worker would fetch the rest of the app, which is not part of the first screen.
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    await context.addInitScript(`delete Navigator.prototype.serviceWorker; ${WATCH}`);
    const scripts = new Set<string>();
    context.on('request', (request) => request.url().endsWith('.js') && scripts.add(request.url()));
    const page = await context.newPage();
    await page.goto(server.url);
    await settle(page);
    const sizes = await Promise.all(
      [...scripts].map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
    );
    yield atMost(
      'Script for the first screen, workers included, gzipped',
      sum(sizes, Number) / 1000,
      400,
      'kB',
    );
    const loading = await page.evaluate<number[]>('times.tasks.splice(0)');

    const study = requireStudy('accelerators');
    const solves: { first: number; last: number }[] = [];
    for (const example of currentExamples(study)) {
      await page.goto(`${server.url}#${encodeLink(exampleDocument(study, example))}`);
      await page.waitForSelector(`.design-title:text-is("${example.title}")`);
      await settle(page);
      await dragBudget(page);
      solves.push(...(await turnKnobs(page)));
    }
    const { tasks, moves } = await page.evaluate<{ tasks: number[]; moves: number[] }>('times');
    yield atMost(
      `Budget drag to paint, 95th percentile of ${moves.length} moves`,
      percentile(moves, 0.95),
      FRAME_MS,
      'ms',
    );
    yield atMost(
      `Knob to a new front, slowest of ${solves.length} changes on all examples`,
      largest(solves, ({ first }) => first),
      100,
      'ms',
    );
    yield noted(
      '  to the last front, median',
      percentile(
        solves.map(({ last }) => last),
        0.5,
      ),
      'ms',
    );
    yield noted(
      '  to the last front, slowest',
      largest(solves, ({ last }) => last),
      'ms',
    );
    yield atMost(
      `Main-thread tasks over 50 ms while in use (longest ${largest(tasks, Number)} ms)`,
      tasks.length,
      0,
      '',
    );
    yield atMost(
      `Main-thread tasks over 50 ms while loading (longest ${largest(loading, Number)} ms)`,
      loading.length,
      0,
      '',
    );

    const chip = requireStudy('chip');
    await page.goto(`${server.url}#${encodeLink(exampleDocument(chip, currentExamples(chip)[0]))}`);
    await page.waitForSelector(`.study-list [aria-current=true]:has-text("${chip.question}")`);
    await settle(page);
    await page.evaluate('times.moves.splice(0)');
    await dragBudget(page);
    const chipMoves = await page.evaluate<number[]>('times.moves');
    yield atMost(
      'Budget drag to paint in chip, 95th percentile',
      percentile(chipMoves, 0.95),
      FRAME_MS,
      'ms',
    );
  } finally {
    await browser.close();
    server.stop();
  }
}
