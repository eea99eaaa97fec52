// node scripts/screenshot.ts OUT [--example ID | --project FILE] [--click NAME]… [--size 1440x900] [--tour]
// Writes OUT-light.png and OUT-dark.png, after clicking each named button, link or tab in turn.
// With --tour, it writes such a pair for every screen and tab.
import { parseArgs } from 'node:util';
import { createApp } from '../tests/e2e/support/app.ts';
import { unfoldStudies } from '../tests/e2e/support/steps.ts';
import { settled, tour } from '../tests/e2e/support/tour.ts';
import './prepare.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    example: { type: 'string' },
    project: { type: 'string' },
    click: { type: 'string', multiple: true, default: [] },
    size: { type: 'string', default: '1440x900' },
    wait: { type: 'string', default: '300' },
    tour: { type: 'boolean' },
  },
});
const [stem = 'screenshot'] = positionals;
const [width, height] = values.size.split('x').map(Number);

const app = createApp();
try {
  const page = await app.open({ example: values.example, project: values.project, screen: 'Overview' });
  if (values.example ?? values.project) await unfoldStudies(page);
  await page.setViewportSize({ width, height });
  for (const name of values.click) {
    const controls = (['button', 'link', 'tab'] as const).map((role) => page.getByRole(role, { name }));
    await controls
      .reduce((all, next) => all.or(next))
      .first()
      .click({ timeout: 10_000 });
  }
  async function capture(name: string): Promise<void> {
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      await page.waitForTimeout(Number(values.wait));
      await settled(page);
      await page.screenshot({ path: `${name}-${colorScheme}.png` });
      console.log(`${name}-${colorScheme}.png`);
    }
  }
  if (values.tour) await tour(page, (place) => capture(`${stem}-${place.toLowerCase().replace(/\W+/g, '-')}`));
  else await capture(stem);
} finally {
  for (const error of app.errors) console.error(error);
  await app.dispose();
}
