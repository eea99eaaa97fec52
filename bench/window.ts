/** What a user waits for in the built window: from the pointer's move to the painted plot. */
import type { Page } from '@playwright/test';
import { range } from '../src/core/base/arrays.ts';
import { quantile } from '../src/core/numerics/statistics/summary.ts';
import { createApp, type App } from '../tests/e2e/support/app.ts';
import { chooseHost, NO_HOST } from '../tests/e2e/support/host.ts';
import { button, goTo } from '../tests/e2e/support/steps.ts';
import { settled } from '../tests/e2e/support/tour.ts';
import { fromSeries, inflow, lake, modelOf, release, timed } from '../tests/support/models.ts';
import { simpleAndRealDams } from './engine/dams.ts';
import { report, saveProject } from './engine/measure.ts';

/** Runs in the page. Notes the last use of the pointer, and the end of the frame after the last drawing on a canvas. */
function watchPainting() {
  const times = { pointer: 0, painted: 0 };
  Object.assign(window, { times });
  for (const type of ['pointermove', 'pointerup'])
    addEventListener(type, ({ timeStamp }) => (times.pointer = timeStamp), true);
  const { prototype } = CanvasRenderingContext2D;
  const { clearRect } = prototype;
  prototype.clearRect = function (...area) {
    requestAnimationFrame(() => setTimeout(() => (times.painted = performance.now())));
    clearRect.apply(this, area);
  };
}

async function timeToPaint(page: Page, act: () => Promise<unknown>) {
  await act();
  // Asking the page whether it is done would slow it.
  await page.waitForTimeout(300);
  await settled(page);
  const { pointer, painted } = await page.evaluate(() => (window as any).times);
  if (painted < pointer) throw new Error('The plot was not drawn again');
  return painted - pointer;
}

async function drag(app: App) {
  console.log('A drag of a power target on five real dams, from the pointer’s move to the painted plot');
  const page = await app.open({ project: saveProject(app.folder, 'drag', simpleAndRealDams().real) });
  await goTo(page, 'Rules');
  await settled(page);
  await page.evaluate(watchPainting);
  await button(page, /^Power:/)
    .first()
    .hover();
  const { x, y, height } = (await button(page, /^Power:/)
    .first()
    .boundingBox())!;
  await page.mouse.move(x + 5, y + height / 2);
  await page.mouse.down();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const times: number[] = [];
  for (const move of range(21))
    times.push(await timeToPaint(page, () => page.mouse.move(x + 15 + 5 * move, y + height / 2)));
  const { metrics } = await session.send('Performance.getMetrics');
  const busy = metrics.find(({ name }) => name === 'TaskDuration')!.value;
  await page.mouse.up();
  report('The median of 21 moves', quantile(times, 0.5), 'ms', { atMost: 100 });
  report('The slowest', Math.max(...times), 'ms');
  report('CPU time of the page’s thread, for each move', (1000 * busy) / times.length, 'ms');
}

async function longScenarios(app: App) {
  console.log('Two scenarios of 50 hourly years, from the click to the painted plot');
  const flows = range(24 * 18_262).map((hour) => 20 + 10 * Math.sin(hour / 500) + 5 * Math.sin(hour / 3));
  const model = modelOf({
    step: '1h',
    days: flows.length / 24,
    elements: [inflow(fromSeries('In')), lake()],
    rules: [release('exactly', 19)],
    inflowSets: [{ name: 'Drier', factors: Array(12).fill(0.9) }],
    scenarios: [{ name: 'As recorded' }, { name: 'Drier', inflows: 'Drier' }],
  });
  const page = await app.open({ project: saveProject(app.folder, 'long', { model, series: [timed('In', flows)] }) });
  await goTo(page, 'Scenarios');
  await button(page, 'Plot').waitFor();
  await settled(page);
  await page.evaluate(watchPainting);
  report('The first plot', await timeToPaint(page, () => button(page, 'Plot').click()), 'ms');
  const zooms: number[] = [];
  while (zooms.length < 7) zooms.push(await timeToPaint(page, () => button(page, 'Zoom in').click()));
  report('A zoom, with the steps that it brings back', quantile(zooms, 0.5), 'ms');
  const differences = page.getByRole('checkbox', { name: /^As differences/ });
  report('Their differences', await timeToPaint(page, () => differences.check()), 'ms');
}

export async function benchWindow() {
  if (!chooseHost()) return console.log(NO_HOST);
  const app = createApp();
  try {
    await drag(app);
    await longScenarios(app);
  } finally {
    await app.dispose();
  }
}
