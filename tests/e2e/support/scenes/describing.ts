import type { Page } from '@playwright/test';
import { enter, pickSeries } from '../steps.ts';
import { scrollTo, show, zoomIn, type Scene } from './scene.ts';

async function askWhy(page: Page, when: string) {
  await page.getByRole('group', { name: /^Plots/ }).press('Enter');
  await enter(
    page.getByRole('complementary', { name: 'Why' }),
    `${when.length > 10 ? 'Time' : 'Date'} to explain`,
    when,
  );
}

export const DESCRIBING: Scene[] = [
  {
    name: 'overview',
    example: 'nechi',
    async play(page) {
      await show(page, 'Overview');
      await enter(page, 'Time shown', '2010-11-15');
      await page.getByRole('textbox', { name: 'Time shown' }).blur();
    },
  },
  { name: 'tutorial', example: 'nechi', play: (page) => show(page, 'Rules', 'Porce II') },
  { name: 'whole-system', example: 'nechi', play: (page) => show(page, 'Rules', 'Whole system') },
  { name: 'network', example: 'nechi', play: (page) => show(page, 'Network', 'Porce II') },
  {
    name: 'record',
    example: 'nechi',
    async play(page) {
      await show(page, 'Data');
      await pickSeries(page, 'Guadalupe');
      await scrollTo(page.getByRole('group', { name: /^Plots/ }));
    },
  },
  {
    name: 'rules',
    example: 'folsom',
    async play(page) {
      await show(page, 'Rules');
      await askWhy(page, '2006-01-02');
    },
  },
  { name: 'objectives', example: 'folsom', play: (page) => show(page, 'Objectives') },
  {
    name: 'water-users',
    example: 'conowingo',
    async play(page) {
      await show(page, 'Network', 'Baltimore');
      await page.getByText(/^More: lake intake/).click();
    },
  },
  {
    name: 'plants',
    example: 'conowingo',
    async play(page) {
      await show(page, 'Network', 'Conowingo powerhouse');
      await page.getByText('More settings').first().click();
      await scrollTo(page.getByRole('group', { name: 'group of units 2' }));
    },
  },
  {
    name: 'unit-loads',
    example: 'conowingo',
    async play(page) {
      await show(page, 'Rules', 'Conowingo');
      await page.getByLabel('Units and gates').check();
      await zoomIn(page, 5);
      await scrollTo(page.getByRole('heading', { name: 'Power', exact: true }));
    },
  },
  {
    name: 'time',
    example: 'an hourly project',
    async play(page) {
      await show(page, 'Rules');
      await askWhy(page, '2008-11-02 01:00-08:00');
      await zoomIn(page, 1);
    },
  },
  {
    name: 'gates',
    example: 'john-martin',
    async play(page) {
      await show(page, 'Network', 'John Martin');
      await scrollTo(page.getByRole('group', { name: 'outlet 2' }));
    },
  },
  { name: 'rivers', example: 'john-martin', play: (page) => show(page, 'Network', 'River to Lamar') },
  {
    name: 'flood-rules',
    example: 'john-martin',
    async play(page) {
      await show(page, 'Rules');
      await scrollTo(page.getByRole('article', { name: 'Induced surcharge' }));
    },
  },
  {
    name: 'obligations',
    example: 'saguenay',
    async play(page) {
      await show(page, 'Rules', 'Lac-Saint-Jean');
      await scrollTo(page.getByRole('article', { name: 'Summer level' }));
    },
  },
];
