import { describe, expect, test } from 'vitest';
import { mean, range } from '../../../../src/core/base/arrays.ts';
import { dayOf } from '../../../../src/core/base/time/dates.ts';
import { seedRandom } from '../../../../src/core/numerics/statistics/random.ts';
import { archiveForStudy, pairWithRecord, forecastLeads } from '../../../../src/core/studies/forecast-value/archive.ts';
import { listCandidates, trueValues } from '../../../../src/core/studies/forecast-value/candidates.ts';
import { openInformation } from '../../../../src/core/studies/forecast-value/information.ts';
import { isolate } from '../../../../src/core/studies/forecast-value/isolate.ts';
import { daysOfYear } from '../../../../src/core/inflows/ensembles/normals.ts';
import { forecastChoiceSchema } from '../../../../src/core/studies/forecast-value/settings.ts';
import { siteTimeline } from '../../../../src/core/studies/forecast-value/site.ts';
import {
  diagnose,
  forecastsOfSkill,
  resampleErrors,
} from '../../../../src/core/inflows/ensembles/synthetic-forecasts.ts';
import { withoutReferenceData } from '../../../support/reference-data.ts';
import { smallDam } from '../../../support/small-dam.ts';
import { archiveOf, lake, monthly, realGerd, seasonalFlows } from './cases.ts';

const LEADS = [
  { kind: 'sum', steps: 1 },
  { kind: 'min', steps: 3 },
] as const;
const siteOf = ({ model, series }) => isolate(model, series, { heldOutYears: 0 }).site;
const truthOf = (site) => ({ days: daysOfYear(siteTimeline(site)), observed: trueValues(site, LEADS) });

/** The archive covers 22 years, as the paper's does. */
function expectSkillCarried(project, other) {
  const archive = archiveOf(project.series[0], 12 * 16, 12 * 22);
  const { track } = pairWithRecord(siteOf(project), [archive], {}, LEADS);
  for (const truth of [truthOf(siteOf(project)), truthOf(siteOf(other))]) {
    for (const seed of range(3)) {
      resampleErrors(track, truth, seedRandom(seed)).forEach((forecast, lead) => {
        const [real, made] = [
          diagnose(track.days, track.observed[lead], track.forecast[lead]),
          diagnose(truth.days, truth.observed[lead], forecast),
        ];
        expect(real.bias).toBeLessThan(-0.07);
        expect(Math.abs(made.bias - real.bias)).toBeLessThan(0.05);
        expect(Math.abs(made.correlation - real.correlation)).toBeLessThan(0.05);
        expect(Math.abs(made.logErrorSpread - real.logErrorSpread)).toBeLessThan(0.05);
      });
    }
  }
}

describe('candidates', () => {
  test('are the paper’s nineteen, and start with the step being decided', () => {
    expect(listCandidates(7, [])).toHaveLength(19);
    const site = siteOf(lake([10, 40, 20, 30]));
    const [total, least, most] = trueValues(
      site,
      (['sum', 'min', 'max'] as const).map((kind) => ({ kind, steps: 2 })),
    );
    expect(total[0]).toBeCloseTo((10 * 31 + 40 * 28) / 59, 12);
    expect([...least]).toEqual([10, 20, 20, NaN]);
    expect([...most]).toEqual([40, 40, 30, NaN]);
  });

  test('know a monthly series only once its month is over', () => {
    const { model, series } = smallDam();
    const site = siteOf({ model, series: [...series, monthly('Index', range(72))] });
    const [known] = trueValues(site, [{ kind: 'series', name: 'Index' }]);
    expect(known[siteTimeline(site).edges.indexOf(dayOf(2001, 3, 17))]).toBe(1);
  });
});

describe('an archive', () => {
  const project = lake(seasonalFlows(6));
  const site = siteOf(project);

  test('gives each step the latest forecast issued by its first day, as a mean or a percentile', () => {
    const members = (first) => [1, 2, 6].map((factor) => Float64Array.of(first * factor, 2 * first * factor));
    const forecasts = [
      { issued: dayOf(2001, 1, 1), start: dayOf(2001, 1, 1), members: members(1) },
      { issued: dayOf(2001, 2, 5), start: dayOf(2001, 2, 1), members: members(10) },
    ];
    const archive = { ...project.series[0], forecasts };
    const read = (percentile?) => [
      ...forecastLeads(archive, siteTimeline(site), [LEADS[0]], percentile).columns[0].slice(0, 4),
    ];
    expect(read()).toEqual([3, 6, 60, NaN]);
    expect(read(50)).toEqual([2, 4, 40, NaN]);
  });

  test('that does not cover the period is refused with both spans', () => {
    expect(() => archiveForStudy(site, archiveOf(project.series[0], 24, 48), LEADS)).toThrow(
      /issued from 2003-01-01 to 2006-12-01.*from 2001-01-01 to 2006-12-31.*24 of 72 steps/,
    );
    expect(() => pairWithRecord(site, [archiveOf(project.series[0], 0, 10)], {}, LEADS)).toThrow('at least 24');
    expect(() => pairWithRecord(site, project.series, { archive: 'River' }, LEADS)).toThrow('is no forecast archive');
  });
});

describe('synthetic forecasts', () => {
  test('keep an archive’s bias and correlation, on its river and on one ten times the size', () => {
    expectSkillCarried(lake(seasonalFlows(38)), lake(seasonalFlows(60, 2).map((flow) => 10 * flow)));
  });

  test.skipIf(withoutReferenceData())('keep them on the Blue Nile, and on a wetter one', () => {
    const { model, series } = realGerd();
    expectSkillCarried(
      { model, series },
      { model, series: [{ ...series[0], members: [series[0].members[0].map((flow) => 1.3 * flow)] }] },
    );
  });

  test('stay finite on a river that runs dry, and say how', () => {
    const project = lake(seasonalFlows(8).map((flow, month) => (month % 12 < 2 ? -(month % 2) : flow)));
    const site = siteOf(project);
    const choice = forecastChoiceSchema.parse({ source: 'resampled' });
    const { notes, diagnostics } = openInformation(
      { site, today: site },
      [archiveOf(project.series[0], 0, 60)],
      choice,
      LEADS,
      1,
    );
    expect(notes).toEqual(
      ['learnt from 64 steps', 'up to 182 days old', 'no logarithm'].map((words) => expect.stringContaining(words)),
    );
    expect(diagnostics[0].used.count).toBe(96);
    expect(diagnostics[0].used.forecast.every((flow) => flow >= 0 && flow < 1000)).toBe(true);
  });

  test.each([0, 0.3, 0.8])('have the skill asked for: %s', (skill) => {
    for (const project of [lake(seasonalFlows(30)), smallDam()]) {
      const truth = truthOf(siteOf(project));
      const scores = forecastsOfSkill(truth, skill, seedRandom(3)).map((forecast, lead) =>
        diagnose(truth.days, truth.observed[lead], forecast),
      );
      expect(Math.abs(mean(scores.map((each) => each.skill)) - skill)).toBeLessThan(0.05);
      expect(Math.abs(mean(scores.map(({ bias }) => bias)))).toBeLessThan(0.02);
    }
  });
});
