import type { Page } from '@playwright/test';
import { button, choose, enter, setInSentence } from '../steps.ts';
import { writeRecord } from './projects.ts';
import { finished, press, show, type Scene } from './scene.ts';

async function changeSafeRelease(page: Page, flow: string) {
  await show(page, 'Rules');
  await setInSentence(page.getByRole('article', { name: 'Safe release' }), 'Release', flow);
}

/** Dialogs, menus and previews, and last what edits a project. */
export const DIALOGS: Scene[] = [
  { name: 'add-a-rule', example: 'gerd', play: (page) => show(page, 'Rules', 'Add a rule') },
  { name: 'exports', example: 'gerd', play: (page) => show(page, 'Scenarios', 'Plot', 'Export chart') },
  { name: 'help', example: 'gerd', play: (page) => show(page, 'Network', 'Help') },
  {
    name: 'palette',
    example: 'gerd',
    async play(page) {
      await button(page, 'Find…').click();
      await page.getByRole('textbox', { name: 'What to find' }).fill('flood');
    },
  },
  {
    name: 'data',
    example: 'gerd',
    async play(page, app) {
      await show(page, 'Data');
      await app.pickFile(() => press(page, 'Import a file…'), writeRecord(app));
      await finished(page.getByRole('table', { name: 'Series in the file' }));
    },
  },
  {
    name: 'project-file',
    example: 'folsom',
    async play(page) {
      await show(page, 'Project');
      await enter(page, 'Name of the version', 'Approved');
      await finished(page.getByRole('table', { name: 'Saved versions' }));
      await changeSafeRelease(page, '90000');
      await show(page, 'Project');
    },
  },
  {
    name: 'results',
    example: 'folsom',
    async play(page) {
      await show(page, 'Scenarios', 'Scores');
      await finished(page.getByRole('table'));
      await changeSafeRelease(page, '80000');
      await show(page, 'Scenarios');
    },
  },
  {
    name: 'formulas',
    example: 'folsom',
    async play(page) {
      await show(page, 'Rules');
      const card = page.getByRole('article', { name: 'Safe release' });
      await button(card, /^Release:/).click();
      await choose(card, 'Form of release', 'formula');
      const formula = card.getByRole('textbox', { name: 'Formula for release' });
      await formula.fill('MIN(115000 cfs, 20000 cfs + 0.8 * MEAN([Inflow], 3 days))');
      await formula.blur();
    },
  },
];
