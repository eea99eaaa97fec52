/** What the training period shows of the plant: power = efficiency × ρg × min(release, full flow) × (level − tailwater). */
import { extent, range, sum } from '../../base/arrays.ts';
import type { UnitSystem } from '../../base/units.ts';
import { roundShown } from '../../engine/model.ts';
import { present, quantile } from '../../numerics/statistics.ts';
import type { Columns } from './history.ts';
import { TABLE_TOP, type Row, type StorageLimits } from './lake-estimates.ts';
import type { Estimate } from './result.ts';

export interface PlantEstimate {
  readonly capacity: number;
  readonly fullFlow: number;
  readonly efficiency: number;
  readonly tailwater: number;
  /** Where no level was recorded: heads in place of levels. */
  readonly table?: Row[];
  readonly estimates: readonly Estimate[];
}

/** MW from 1 m³/s that falls 1 m. */
const WATER_POWER = 0.00981;
const USUAL_EFFICIENCY = 0.9;
const [LEAST_EFFICIENCY, MOST_EFFICIENCY] = [0.5, 0.96];
const FEWEST_STEPS = 12;
const FULL_FLOWS_TRIED = 40;

type Sample = Record<'release' | 'height' | 'power', number>;
/** Power = flow × (slope × height + intercept). */
type Line = Record<'fullFlow' | 'slope' | 'intercept' | 'error', number>;

function fitLine(samples: readonly Sample[], fullFlow: number, fixedSlope?: number): Line {
  const flows = samples.map(({ release }) => Math.min(release, fullFlow));
  const total = (term: (sample: Sample, flow: number) => number): number =>
    sum(samples.map((sample, at) => term(sample, flows[at])));
  const weight = total((_, flow) => flow * flow);
  const meanHeight = total(({ height }, flow) => flow * flow * height) / weight;
  const slope =
    fixedSlope ??
    total(({ height, power }, flow) => flow * (height - meanHeight) * power) /
      total(({ height }, flow) => (flow * (height - meanHeight)) ** 2);
  const intercept = total(({ power }, flow) => flow * power) / weight - slope * meanHeight;
  const error = total(({ height, power }, flow) => (power - flow * (slope * height + intercept)) ** 2);
  return { fullFlow, slope, intercept, error };
}

function bestLine(samples: readonly Sample[], fixedSlope?: number): Line {
  const releases = samples.map(({ release }) => release);
  const bestBetween = (least: number, most: number): Line =>
    range(FULL_FLOWS_TRIED + 1)
      .map((at) => fitLine(samples, least * (most / least) ** (at / FULL_FLOWS_TRIED), fixedSlope))
      .reduce((best, line) => (line.error < best.error ? line : best));
  const [least, most] = [quantile(releases, 0.1), extent(releases)[1]];
  const [{ fullFlow }, spacing] = [bestBetween(least, most), (most / least) ** (1 / FULL_FLOWS_TRIED)];
  return bestBetween(fullFlow / spacing, Math.min(most, fullFlow * spacing));
}

/** `levelAt` is absent where no level was recorded. Nothing comes back if the power does not follow the release. */
export function estimatePlant(
  training: Columns,
  limits: StorageLimits,
  levelAt: ((storage: number) => number) | undefined,
  units: UnitSystem,
): PlantEstimate | undefined {
  const { release, power, storage, startStorage } = training;
  const [, mostPower] = extent(present(power));
  const samples = range(power.length)
    .map((step) => {
      const meanStorage = (storage[step] + startStorage[step]) / 2;
      const height = Number.isNaN(meanStorage) ? NaN : (levelAt?.(meanStorage) ?? meanStorage);
      return { release: release[step], height, power: power[step] };
    })
    // An outage, or a plant held at its installed power, says nothing of the efficiency.
    .filter(
      (each) => each.release > 0 && each.power > 0 && each.power < 0.995 * mostPower && !Number.isNaN(each.height),
    );
  if (samples.length < FEWEST_STEPS) return undefined;

  const free = bestLine(samples);
  const found = free.slope / WATER_POWER;
  const isMeasured = levelAt !== undefined && found >= LEAST_EFFICIENCY && found <= MOST_EFFICIENCY;
  const efficiency = isMeasured ? Number(found.toFixed(2)) : USUAL_EFFICIENCY;
  const perMetre = efficiency * WATER_POWER;
  // A table must rise, so a head that the storage does not move rises by a centimetre.
  const leastSlope = (0.01 * perMetre) / limits.capacity;
  const isFreeUsable = !levelAt && free.slope > leastSlope && free.intercept > 0;
  const line = isFreeUsable ? free : bestLine(samples, levelAt ? perMetre : leastSlope);
  if (!(line.slope * (levelAt?.(limits.capacity) ?? 0) + line.intercept > 0)) return undefined;
  const tailwater = levelAt ? roundShown(units, -line.intercept / perMetre, 'level', 5) : 0;
  const table = [0, TABLE_TOP * limits.capacity].map((at): Row => [(line.slope * at + line.intercept) / perMetre, at]);
  const [capacity, fullFlow] = [roundShown(units, mostPower, 'power', 3), roundShown(units, line.fullFlow, 'flow', 3)];
  const efficiencyBasis = isMeasured
    ? 'How the power for each unit of release grows with the level.'
    : 'Assumed, since the record cannot tell it from the head. The head is set so that the two give the recorded power.';
  return {
    ...{ capacity, fullFlow, efficiency, tailwater },
    ...(!levelAt && { table }),
    estimates: [
      {
        label: 'Installed power',
        value: capacity,
        quantity: 'power',
        basis: 'The greatest power of the training period.',
      },
      {
        label: 'Full flow',
        value: fullFlow,
        quantity: 'flow',
        basis: 'The release beyond which the power stops growing.',
      },
      { label: 'Efficiency', value: efficiency, quantity: 'fraction', basis: efficiencyBasis },
      ...(levelAt
        ? [
            {
              label: 'Tailwater',
              value: tailwater,
              quantity: 'level' as const,
              basis: 'The level that leaves the head which the power shows.',
            },
          ]
        : []),
    ],
  };
}
