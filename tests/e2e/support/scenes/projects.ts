import type { Page } from '@playwright/test';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { operatedDays, recordText } from '../../../support/operation-record.ts';
import type { App } from '../app.ts';

/** Six years of a made-up lake's operation. */
export function writeRecord(app: App) {
  const path = join(app.folder, 'Clear Lake.csv');
  const text = recordText(
    {
      'Inflow (m3/s)': (day) => day.inflow - day.evaporation,
      'Release (m3/s)': (day) => day.release,
      'Storage (hm3)': (day) => day.storage,
      'Level (m)': (day) => day.level,
    },
    operatedDays(2191),
  );
  writeFileSync(path, text);
  return path;
}

function openFitted(app: App) {
  app.cli('fit', writeRecord(app), '--save', 'Clear Lake.headrace', '--effort', '0.1');
  return app.open({ project: join(app.folder, 'Clear Lake.headrace'), screen: 'Overview' });
}

/** Folsom by the hour, in a time zone. */
function openHourly(app: App) {
  const path = join(app.folder, 'hourly.json');
  app.cli('export', app.cli('new', 'daily.headrace', '--example', 'folsom').path, path);
  const { model, series } = JSON.parse(readFileSync(path, 'utf8'));
  const hours = [{ days: ['monday', 'friday'], from: '07:00', to: '22:00', value: 120 }];
  const peaking = { kind: 'release', id: 'peaking', name: 'Peaking', reservoir: 'Folsom', limit: 'atLeast' };
  model.rules.push({ ...peaking, flow: { kind: 'timetable', hours, otherwise: 15 } });
  // The first period holds the day of 25 hours, and the second that of 23.
  Object.assign(model.periods[0], { start: '2008-10-25', startTime: '06:00', end: '2008-11-10' });
  Object.assign(model.periods[1], { start: '2010-03-10', end: '2010-03-20', step: '15min' });
  Object.assign(model, { step: '1h', timeZone: 'America/Los_Angeles', price: { kind: 'series', name: 'Day-ahead' } });
  const prices = Array.from({ length: 24 * 600 }, (_, hour) => 40 + 15 * Math.sin((hour * Math.PI) / 12));
  const timing = { step: '1h', sampling: 'mean', start: '2008-10-01T00:00' };
  series.unshift({ name: 'Day-ahead', quantity: 'price', ...timing, members: [prices] });
  writeFileSync(path, JSON.stringify({ model, series }));
  return app.open({ project: app.cli('new', 'hourly.headrace', '--from', path).path, screen: 'Overview' });
}

/** What no example shows. */
export const OTHER_PROJECTS: Record<string, ((app: App) => Promise<Page>) | undefined> = {
  'the start screen': (app) => app.open(),
  'a fitted project': openFitted,
  'an hourly project': openHourly,
};
