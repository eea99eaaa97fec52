import type { Page } from '@playwright/test';
import { button, enter } from '../steps.ts';
import { settled } from '../tour.ts';
import { finished, press, scrollTo, show, type Scene } from './scene.ts';

async function plan(page: Page) {
  await show(page, 'Today', '3. Plan');
  await finished(page.getByRole('radiogroup', { name: 'Plan' }));
}

export const OPERATING: Scene[] = [
  { name: 'readings', example: 'nechi', play: (page) => show(page, 'Today', '1. Readings') },
  { name: 'outlook', example: 'folsom', play: (page) => show(page, 'Today', '2. Outlook') },
  {
    name: 'log',
    example: 'john-martin',
    async play(page) {
      await plan(page);
      await page.keyboard.press('Control+Enter');
      await enter(page, 'Issued by', 'Control room');
      await press(page, 'Issue the order');
      await finished(page.getByText('saved as entry 1 of the log'));
      await press(page, '5. Log');
      await press(page, '2016-07-15');
    },
  },
  {
    name: 'practice',
    example: 'john-martin',
    async play(page) {
      await show(page, 'Today', 'Practice', 'Start');
      for (const step of [1, 2, 3]) {
        await finished(page.getByRole('heading', { name: `Step ${step} of` }));
        if (step < 3) await page.keyboard.press('r');
      }
    },
  },
  {
    name: 'forecasts',
    example: 'folsom',
    async play(page) {
      await show(page, 'Forecasts', 'Inflow');
      await page.getByText(/^Models \(/).click();
      await press(page, 'None');
      for (const name of ['Persistence', 'Ridge']) await page.getByRole('checkbox', { name, exact: true }).check();
      await page.getByText(/^Models \(/).click();
      await page.getByText('Validation and orders').click();
      await enter(page, 'Groups of years', '3');
      await page.getByText('Validation and orders').click();
      await press(page, 'Compare models');
      await finished(page.getByRole('table', { name: 'Coming days' }));
      await scrollTo(page.getByRole('heading', { name: 'Leaderboard' }));
    },
  },
  {
    name: 'dispatch',
    example: 'gerd',
    async play(page) {
      await show(page, 'Optimiser', 'Releases');
      // Today may have asked the optimiser already.
      await settled(page);
      if (await button(page, 'Decide the releases').isVisible()) await press(page, 'Decide the releases');
      await finished(page.getByRole('main').getByRole('table'));
    },
  },
  { name: 'today', example: 'folsom', play: plan },
  {
    name: 'water-values',
    example: 'gerd',
    async play(page) {
      await show(page, 'Optimiser', 'Water values', 'Work out the values');
      await finished(page.getByRole('main').getByRole('figure'));
    },
  },
  {
    name: 'schedule',
    example: 'conowingo',
    async play(page) {
      await show(page, 'Optimiser', 'Schedule');
      await enter(page, 'From', '2023-07-17');
      await enter(page, 'Hours', '24');
      await page.getByText('More settings').click();
      await page.getByLabel('Value of the water left at the end').selectOption('flat');
      await page.getByText('More settings').click();
      await press(page, 'Plan the hours');
      await finished(page.getByText(/than the rules\. The gap/));
      await scrollTo(page.getByRole('heading', { name: 'Units and levels' }));
    },
  },
];
