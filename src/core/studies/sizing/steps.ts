/** Each step of a sizing in words, the same in the window and on the command line. */
import { describeDays } from '../../base/series.ts';
import { formatNumber, formatQuantity, type Quantity, type UnitSystem } from '../../base/units.ts';
import type { Finding, StepId } from './findings.ts';
import { hasHeadWhenEmpty } from './site.ts';
import type { Sizing } from './size.ts';

export interface SizingStep {
  readonly id: StepId;
  readonly title: string;
  readonly result: string;
  /** The formula, and then the same with this river's numbers. */
  readonly working: string[];
  readonly explanation: string;
  readonly findings: Finding[];
}

/** Up to the first step that is impossible. */
export function explainSizing(sizing: Sizing, findings: readonly Finding[], units: UnitSystem): SizingStep[] {
  const { request, record, site, criticalPeriod, storageByReliability } = sizing;
  const show = (value: number, quantity: Quantity): string => formatQuantity(value, quantity, units);
  // The constants are in SI, so a view in other units also gives the SI value that goes into a formula.
  const si = (value: number, quantity: Quantity): string => formatQuantity(value, quantity, 'si');
  const both = (value: number, quantity: Quantity): string =>
    units === 'si' ? si(value, quantity) : `${si(value, quantity)} = ${show(value, quantity)}`;
  const [steadyFlow, head] = [show(sizing.yield, 'flow'), show(sizing.head, 'level')];
  const [fewest, most] = [sizing.fewestOutlets, sizing.mostOutlets].map((count) => formatNumber(count));
  const percentile = (percent: number): string => `percentile ${formatNumber(percent)}`;
  const above = `Above a tailwater of ${show(site.tailwater, 'level')}`;
  const level = hasHeadWhenEmpty(site, sizing.head)
    ? `${above}, the plant has that even with the lake at its dead level.`
    : `${above}, that is a level of ${show(site.tailwater + sizing.head, 'level')}. Whenever the lake is drawn below it, the yield gives less.`;

  const steps: Omit<SizingStep, 'findings'>[] = [
    {
      id: 'flows',
      title: 'Yield and flood flow',
      result: `${steadyFlow} and ${show(sizing.floodFlow, 'flow')}`,
      working: [
        `Y = ${request.yield === undefined ? percentile(request.yieldPercentile) : 'as given'} = ${steadyFlow}`,
        `F = ${percentile(request.floodPercentile)} = ${show(sizing.floodFlow, 'flow')}`,
      ],
      explanation: `The yield Y is the steady flow that the reservoir must give. Percentiles count up from the lowest ${record.step === 'day' ? 'daily' : 'monthly'} flow of “${record.name}” ${describeDays(record)}, so F is exceeded ${formatNumber(100 - request.floodPercentile)} % of the time. The mean inflow is ${show(record.meanFlow, 'flow')}.`,
    },
    {
      id: 'storage',
      title: 'Sequent-peak storage',
      result: show(sizing.storage, 'volume'),
      working: ['K(t) = max(0, K(t − 1) + (Y − Q(t)) × Δt)', `S = max K(t) = ${show(sizing.storage, 'volume')}`],
      explanation: criticalPeriod
        ? `K is how far the inflow Q and the yield draw down a lake that starts full. The worst drawdown builds up ${describeDays(criticalPeriod)}. Evaporation and seepage are not counted.`
        : 'The river never falls below the yield, so it needs no storage.',
    },
    {
      id: 'curve',
      title: 'Storage, yield and reliability',
      result: storageByReliability
        .slice(2, 3)
        .map(
          ({ reliability, storage }) => `${show(storage, 'volume')} for ${show(reliability, 'fraction')} of the time`,
        )
        .join(''),
      working: [
        'R = time with the whole yield ÷ all the time',
        ...storageByReliability.map(
          ({ reliability, storage }) => `R = ${show(reliability, 'fraction')}: S = ${show(storage, 'volume')}`,
        ),
      ],
      explanation: 'The least storage that gives each yield for a share R of the time, up to the mean inflow.',
    },
    {
      id: 'head',
      title: 'Head',
      result: head,
      working: [
        'H = P ÷ (η × ρ g × Y)',
        `H = ${si(request.power, 'power')} ÷ (${formatNumber(request.efficiency)} × 9.81 kN/m³ × ${si(sizing.yield, 'flow')}) = ${both(sizing.head, 'level')}`,
      ],
      explanation: `The net head at which the yield gives the target P: losses in the waterways and a rising tailwater come on top. ${level}`,
    },
    {
      id: 'outlets',
      title: 'Outlets',
      result: `${fewest} to ${most}`,
      working: [
        'q = a × √(2 g H)',
        `q = ${si(request.outletArea, 'opening')} × √(2 × 9.81 m/s² × ${si(sizing.head, 'level')}) = ${both(sizing.outletFlow, 'flow')}`,
        `fewest = Y ÷ q = ${fewest}`,
        `most = F ÷ q = ${most}`,
      ],
      explanation: `One outlet of area a passes q at that head. In whole outlets, it takes ${Math.ceil(sizing.fewestOutlets)} to pass the yield and ${Math.ceil(sizing.mostOutlets)} to pass the flood flow.`,
    },
  ];
  const stop = findings.find(({ severity }) => severity === 'impossible')?.step;
  return steps
    .slice(0, steps.findIndex(({ id }) => id === stop) + 1 || steps.length)
    .map((step) => ({ ...step, findings: findings.filter((finding) => finding.step === step.id) }));
}
