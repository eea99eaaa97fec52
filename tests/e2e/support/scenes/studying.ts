import type { Page } from '@playwright/test';
import { button, enter } from '../steps.ts';
import { writeRecord } from './projects.ts';
import { finished, press, scrollTo, show, type Scene } from './scene.ts';

async function showFront(page: Page) {
  await show(page, 'Trade-offs', 'Front');
  const [start, count] = [button(page, 'Start the search'), page.getByText(/^\d+ of \d+ policies$/)];
  await start.or(count).waitFor();
  if (await start.isVisible()) {
    await enter(page, 'Evaluations', '400');
    await enter(page, 'Seeds', '1');
    await start.click();
  }
  await finished(count);
}

async function showValue(page: Page) {
  await show(page, 'Forecast value');
  await enter(page, 'Evaluations a search', '600');
  await enter(page, 'Seeds', '1');
  await press(page, 'Find the ceiling');
  await finished(page.getByRole('table', { name: 'The value of perfect foresight' }));
}

const besideFront = (name: string, tab: string): Scene => ({
  name,
  example: 'folsom',
  async play(page) {
    await showFront(page);
    await press(page, tab);
  },
});

export const STUDYING: Scene[] = [
  {
    name: 'from-a-record',
    example: 'the start screen',
    async play(page, app) {
      await app.pickFile(() => button(page, /^Start from a record/).click(), writeRecord(app));
      await finished(button(page, 'Fit rules'));
    },
  },
  { name: 'fitting', example: 'a fitted project', play: (page) => show(page, 'Record', 'Fitted rules') },
  {
    name: 'comparing',
    example: 'a fitted project',
    async play(page) {
      await show(page, 'Record', 'Compare with what happened', 'Compare with the record');
      await finished(page.getByRole('group', { name: /^Plots/ }));
    },
  },
  { name: 'scenarios', example: 'folsom', play: (page) => show(page, 'Scenarios', 'Scores') },
  { name: 'search', example: 'folsom', play: showFront },
  besideFront('convergence', 'Convergence'),
  besideFront('what-matters', 'What matters'),
  {
    name: 'synthetic',
    example: 'folsom',
    async play(page) {
      await show(page, 'Trade-offs', 'Stress test');
      await enter(page, 'Synthetic years', '70');
      await press(page, 'Run the stress test');
      await finished(page.getByRole('heading', { name: /in other climates/ }));
    },
  },
  { name: 'floods', example: 'john-martin', play: (page) => show(page, 'Floods', 'Route a flood') },
  {
    name: 'flood-frequency',
    example: 'john-martin',
    async play(page) {
      await show(page, 'Floods', 'Frequency', 'Fit the floods');
      await finished(page.getByRole('heading', { name: 'The fit' }));
    },
  },
  {
    name: 'level-frequency',
    example: 'john-martin',
    async play(page) {
      await show(page, 'Floods', 'How often how high');
      await page.getByText('More', { exact: true }).click();
      await enter(page, 'Floods', '500');
      await press(page, 'Route the floods');
      await finished(page.getByRole('heading', { name: 'How often John Martin gets how high' }));
    },
  },
  { name: 'sizing', example: 'chatelot', play: (page) => show(page, 'Sizing', 'Size a dam') },
  {
    name: 'alternatives',
    example: 'chatelot',
    async play(page) {
      await show(page, 'Sizing', 'Compare alternatives');
      await scrollTo(page.getByRole('table', { name: 'Scorecard' }));
    },
  },
  { name: 'forecast-value', example: 'gerd', play: showValue },
];
