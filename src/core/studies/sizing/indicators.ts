/** The objectives by which a new dam's stakeholders judge it. */
import type { z } from 'zod';
import { range, toDigits } from '../../base/arrays.ts';
import { objectiveSchema, variableOf, type Amount, type Objective } from '../../engine/model.ts';
import type { Design } from './design.ts';
import type { Sizing } from './size.ts';

type Indicator = z.input<typeof objectiveSchema>;

/** Of the freeboard: how far above the full level the shore is taken to flood. */
const SHORE = 0.75;
const round = (value: number): number => toDigits(value, 4);

export function seasonalDemand(power: number, { swing, peakMonth }: Pick<Design, 'swing' | 'peakMonth'>): Amount {
  if (swing === 0) return power;
  const values = range(12).map((month) =>
    round(power * (1 + swing * Math.cos((Math.PI * (month + 1 - peakMonth)) / 6))),
  );
  return { kind: 'monthly', values };
}

/** With no `generator`, the power is the whole system's, which is also defined without the dam. */
export function standardIndicators(
  { request, percentiles }: Sizing,
  design: Design,
  reservoir: string,
  generator: string | undefined,
): Objective[] {
  const demand = seasonalDemand(request.power, design);
  const supply = { of: variableOf(generator, 'power'), target: demand };
  const pulses = (side: 'above' | 'below', id: string, name: string, percent: number): Indicator[] => {
    const common = { kind: 'pulses', of: variableOf(reservoir, 'outflow'), side } as const;
    const threshold = round(percentiles[percent]);
    return [
      { ...common, threshold, id: `${id}_pulses`, name: `${name} pulses` },
      { ...common, threshold, id: `${id}_pulse_length`, name: `Length of a ${id} pulse`, measure: 'duration' },
    ];
  };
  const groups: [stakeholder: string, indicators: Indicator[]][] = [
    [
      'Power',
      [
        { kind: 'mean-power', id: 'mean_power', name: 'Mean power', element: generator },
        { kind: 'reliability', id: 'reliability', name: 'Reliability', ...supply },
        { kind: 'resilience', id: 'resilience', name: 'Resilience', ...supply },
        { kind: 'vulnerability', id: 'vulnerability', name: 'Vulnerability', ...supply },
      ],
    ],
    ['River downstream', [...pulses('above', 'high', 'High', 75), ...pulses('below', 'low', 'Low', 25)]],
    [
      'Lake shore',
      [
        {
          kind: 'shore-flooding',
          id: 'shore_flooding',
          name: 'Shore flooding',
          reservoir,
          height: SHORE * request.freeboard,
        },
      ],
    ],
    [
      'Dam safety',
      [
        {
          kind: 'days-beyond',
          id: 'overtopping',
          name: 'Overtopping',
          of: variableOf(reservoir, 'overtopping'),
          side: 'above',
          threshold: 0,
        },
      ],
    ],
    [
      'First filling',
      [
        { kind: 'filling-time', id: 'filling_time', name: 'Time to fill', reservoir },
        { kind: 'payback-time', id: 'payback_time', name: 'Time to earn it back', reservoir, demand },
      ],
    ],
  ];
  const optimised = ['mean_power', 'reliability', 'high_pulses'];
  return groups.flatMap(([stakeholder, indicators]) =>
    indicators.map((indicator) =>
      objectiveSchema.parse({
        ...indicator,
        stakeholder,
        use: optimised.includes(indicator.id) ? 'optimise' : 'report',
      }),
    ),
  );
}
