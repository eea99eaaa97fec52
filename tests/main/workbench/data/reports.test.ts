import { expect, test } from 'vitest';
import { modelSchema } from '../../../../src/core/engine/model/model.ts';
import { seriesOf } from '../../../core/exchange/formats/support.ts';
import { testProject } from '../../../support/backend.ts';

/** Every name that a user can type carries markup. */
const odd = (name: string) => `${name}<i onclick="x">&`;
const lake = odd('Lake');
const release = (flow: unknown, more = {}) => ({
  kind: 'release',
  id: 'r',
  name: odd('Supply'),
  reservoir: lake,
  limit: 'exactly',
  flow,
  ...more,
});

function contents(units: 'si' | 'us' = 'si') {
  const model = modelSchema.parse({
    name: odd('River'),
    units,
    periods: [{ name: odd('All'), start: '2020-01-01', end: '2020-01-10' }],
    elements: [
      { kind: 'inflow', name: odd('Source'), to: lake, flow: { kind: 'series', name: odd('Gauge') } },
      {
        kind: 'reservoir',
        name: lake,
        initialStorage: 50,
        table: [
          [100, 0],
          [105, 50],
          [110, 100],
        ],
      },
    ],
    zones: [
      {
        reservoir: lake,
        name: odd('Pool'),
        guide: true,
        top: {
          kind: 'seasonal',
          between: 'linear',
          points: [
            { date: '10-01', value: 109.25 },
            { date: '03-01', value: 104 },
          ],
        },
      },
    ],
    parameters: [{ name: 'q', label: odd('Flow'), quantity: 'flow', value: 10, min: 0, max: 20 }],
    rules: [release({ kind: 'parameter', name: 'q' }), release(99, { id: 'off', name: 'Old', enabled: false })],
    policies: [
      { name: odd('More'), rules: [release({ kind: 'monthly', values: [20, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11.125] })] },
    ],
    scenarios: [{ name: odd('Now') }, { name: odd('Then'), policy: odd('More') }],
  });
  return {
    model,
    series: [seriesOf(Array(10).fill(10), { name: odd('Gauge'), source: odd('Source'), synthetic: true })],
  };
}

/** The text of a page, with a bar between cells and the markup in names taken off. */
function textOf(html: string) {
  expect(html).not.toMatch(/<i |<script|src=|href=|url\(|NaN|undefined/);
  return html
    .replace(/<\/t[dh]>/g, '|')
    .replace(/<[^>]*>/g, '')
    .replaceAll('&#60;i onclick=&#34;x&#34;&#62;&#38;', '');
}

test('the manual gives the rules as sentences, with their tables and curves', async () => {
  const { call } = await testProject(contents());
  const { html } = await call('data.manual', {});
  const text = textOf(html);
  expect(text).toMatch(/Supply\. Release exactly 10 m³\/s/);
  expect(text).toMatch(/1 March\|104\|\n1 October\|109\.25\|/);
  expect(text).toMatch(/Switched off.*“Old”/);
  expect(text).not.toContain('99 m³/s');
  expect(html).toContain('aria-label="Top of each zone (m)"');
  expect(textOf((await call('data.manual', { policy: odd('More') })).html)).toMatch(
    /January\|20\|[^]*December\|11\.125\|/,
  );
});

test('the manual is in the units of the project', async () => {
  const { call } = await testProject(contents('us'));
  expect(textOf((await call('data.manual', {})).html)).toMatch(/353\.1 cfs[^]*1 March\|341\.207\|/);
});

test('the report runs each scenario, and says what its results rest on', async () => {
  const { call } = await testProject(contents());
  const text = textOf((await call('data.report', {})).html);
  // Ten days of 10 m³/s are 8.64 hm³, and the second policy releases twice that.
  expect(text).toContain('Outflow (hm³)|8.64|17.28|');
  expect(text).toContain('Storage at the end (hm³)|50|41.36|');
  expect(text).toMatch(/rest on synthetic series.*Gauge/);
  await expect(call('data.report', { scenarios: ['Never'] })).rejects.toThrow(/no scenario “Never”/);
});

test('every printed sheet says what it belongs to, whatever the name', async () => {
  const { model, series } = contents();
  const { call } = await testProject({ model: { ...model, name: 'A"</style>' }, series });
  const { html } = await call('data.manual', {});
  const foot = /@bottom-left \{ content: "([^"]*)"/.exec(html)?.[1] ?? '';
  expect(foot.replace(/\\(\w+) /g, (_, code) => String.fromCodePoint(parseInt(code, 16)))).toMatch(
    /^Operating manual: A"<\/style>\. The current rules\. Written by Headrace on \d{4}/,
  );
  expect(html.match(/<\/style>/g)).toHaveLength(1);
});

test('the manual defines the terms that its rules use, and leaves out what only a simulation needs', async () => {
  const manualOf = async (start: object) => textOf((await (await testProject(start)).call('data.manual', {})).html);
  const nechi = await manualOf({ example: 'nechi' });
  expect(nechi).toMatch(/Filling\|The storage above[^]*Expected filling\|[^]*Work out four signs/);
  expect(nechi).not.toMatch(/Seed|Market noise|y_drywet/);
  const { model, series } = contents();
  const rules = modelSchema.parse({ ...model, rules: [release({ kind: 'formula', text: '2 * q' })] }).rules;
  const own = await manualOf({ model: { ...model, rules }, series });
  expect(own).toContain('Flow (q)|10 m³/s|');
  expect(own).not.toContain('Filling');
});
