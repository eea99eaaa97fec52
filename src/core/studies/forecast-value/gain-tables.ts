/** What forecasts gain: by window, season, year and skill. */
import { extent, sum } from '../../base/arrays.ts';
import type { Column, Table } from '../../base/tables.ts';
import { toDay, yearSpans } from '../../base/time.ts';
import { energy, MONEY, signed, WINDOW_NAMES } from './columns.ts';
import {
  describeMonths,
  gainAtSkill,
  informedGain,
  perfectGain,
  POLICY_NAMES,
  studyPrice,
  monthsBySeason,
  timelineOfCeiling,
  describeVerdict,
} from './figures.ts';
import { meanOutcome, revenueInMillions, scoredWindows } from './gains.ts';
import type { Assessment, Curve, Study } from './results.ts';

export function gainTable(study: Study, assessment: Assessment): Table {
  return {
    name: 'The gain, and its noise',
    columns: [
      { label: 'Years' },
      energy('Gain'),
      MONEY,
      energy('Worst seed'),
      energy('Best seed'),
      energy('Chance, ±'),
      energy('Control'),
      { label: 'Verdict' },
    ],
    rows: scoredWindows(assessment.informed.seeds[0]).map((window) => {
      const found = informedGain(study.ceiling, assessment, window);
      const { gain, bySeed, margin, control } = found;
      return [
        WINDOW_NAMES[window],
        signed(gain),
        signed(revenueInMillions(gain, studyPrice(study))),
        ...extent(bySeed).map(signed),
        margin,
        signed(control),
        describeVerdict(found),
      ];
    }),
    note: 'Chance is the 95 % interval from the spread over years and seeds. The control is the same search on forecasts of the wrong years. A gain is clear when it passes both together.',
  };
}

export function seasonTable(study: Study, { informed }: Assessment): Table {
  const { baseline, perfect } = study.ceiling;
  const cases = [
    ...scoredWindows(informed.seeds[0]).map((window) => ({
      name: POLICY_NAMES.informed,
      seeds: informed.seeds,
      window,
    })),
    { name: POLICY_NAMES.perfect, seeds: perfect.seeds, window: 'all' as const },
  ];
  const rows = cases.flatMap(({ name, seeds, window }) => {
    const [own, base] = [meanOutcome(seeds, window), meanOutcome(baseline.seeds, window)];
    return monthsBySeason(study).map((months) => {
      const more = (key: 'generated' | 'stored'): number =>
        sum(months.map((month) => own[key][month] - base[key][month]));
      const net = more('generated') + more('stored');
      const gains = [
        more('generated'),
        net,
        revenueInMillions(net, studyPrice(study)),
        own.energyPerYear - base.energyPerYear,
      ];
      return [name, WINDOW_NAMES[window], describeMonths(months), ...gains.map(signed)];
    });
  });
  return {
    name: 'Gain by season',
    columns: [
      { label: 'Policy' },
      { label: 'Years' },
      { label: 'Season' },
      energy('More generated'),
      energy('Net of storage'),
      MONEY,
      energy('Whole year'),
    ],
    rows,
    note: 'More generation in one season may be energy moved from another. The gain net of storage leaves that out, and adds up to the year’s.',
  };
}

export function yearTable(study: Study, assessment: Assessment): Table {
  const { ceiling } = study;
  const timeline = timelineOfCeiling(ceiling);
  const [informed, perfect] = [informedGain(ceiling, assessment, 'all').byYear, perfectGain(ceiling, 'all').byYear];
  const base = meanOutcome(ceiling.baseline.seeds, 'all').years;
  const heldOutFrom = ceiling.heldOutFrom === undefined ? Infinity : toDay(ceiling.heldOutFrom);
  const gigawattHours = (label: string, digits = 3): Column => ({ label, quantity: 'energy', digits });
  return {
    name: 'Gain by year',
    columns: [
      { label: 'Year' },
      { label: 'Use' },
      gigawattHours('Baseline', 5),
      gigawattHours('Gain with forecasts'),
      { label: 'Worth (million)', digits: 3 },
      gigawattHours('Worst seed'),
      gigawattHours('Best seed'),
      gigawattHours('Gain with perfect foresight'),
    ],
    rows: yearSpans(timeline, ceiling.yearStart).map(({ key, firstStep, days }, year) => [
      Math.round(days) < 365 ? `${key} (part)` : String(key),
      WINDOW_NAMES[timeline.edges[firstStep] + days / 2 >= heldOutFrom ? 'heldOut' : 'training'],
      base[year],
      signed(informed[year]),
      signed(revenueInMillions(informed[year], studyPrice(study))),
      ...extent(
        assessment.informed.seeds.map(
          ({ all }, seed) => all.years[year] - ceiling.baseline.seeds[seed].all.years[year],
        ),
      ).map(signed),
      signed(perfect[year]),
    ]),
    note: 'From one run over all years, each charged for its change in storage. Perfect foresight may give up a little in one year for more in the next.',
  };
}

export function curveTable(study: Study, curve: Curve): Table {
  const { heldOutFrom } = study.ceiling;
  const judged = heldOutFrom ? 'heldOut' : 'all';
  return {
    name: 'Value against skill',
    columns: [
      { label: 'Skill' },
      energy('Gain'),
      MONEY,
      energy('Worst seed'),
      energy('Best seed'),
      ...(heldOutFrom ? [energy('Held-out gain')] : []),
      { label: heldOutFrom ? 'On held-out years' : 'Verdict' },
    ],
    rows: curve.points.map((point) => {
      const [{ gain, bySeed }, tested] = (['all', judged] as const).map((window) =>
        gainAtSkill(study.ceiling, curve, point, window),
      );
      return [
        point.skill,
        signed(gain),
        signed(revenueInMillions(gain, studyPrice(study))),
        ...extent(bySeed).map(signed),
        ...(heldOutFrom ? [signed(tested.gain)] : []),
        describeVerdict(tested),
      ];
    }),
    note: 'Skill is the correlation between forecast and true departures from the usual inflow, the same at every lead. What a skill of 0 gains is the work of the search alone.',
  };
}
