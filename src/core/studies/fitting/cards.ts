/** A design as ordinary rules and zones, every number of which is tunable. */
import { SHORT_MONTH_NAMES } from '../../base/time.ts';
import { policySchema, variableOf, type Amount, type Operation, type Value } from '../../engine/model.ts';
import { listNumbers, PARTS, type Design, type Part } from './design.ts';
import type { Ranges } from './ranges.ts';

const firstOfMonth = (month: number): string => `${String(month + 1).padStart(2, '0')}-01`;

/** Its tunable numbers are in the order of `listNumbers`. */
export function writeCards(design: Design, ranges: Ranges, reservoir: string, capacity: number): Operation {
  const { parts, form, between } = design;
  const has = (part: Part): boolean => parts[part].length > 0;
  const isSeasonal = (part: Part): boolean => parts[part].length > 1;
  const nameNumber = (part: Part, month: number): string =>
    isSeasonal(part) ? `${part}${SHORT_MONTH_NAMES[month]}` : part;
  const tunable = (part: Part, month = 0): Value => ({ kind: 'parameter', name: nameNumber(part, month) });
  function amount(part: Part): Amount | undefined {
    if (!isSeasonal(part)) return has(part) ? tunable(part) : undefined;
    const points = parts[part].map(({ month }) => ({ date: firstOfMonth(month), value: tunable(part, month) }));
    const isHeld = part === 'usual' && between === 'step';
    if (isHeld && points.length === 12) return { kind: 'monthly', values: points.map(({ value }) => value) };
    return { kind: 'seasonal', between: isHeld ? 'step' : 'linear', points };
  }
  const card = (id: string, name: string, kind: string, settings: object): object => ({
    ...{ kind, id, name, reservoir },
    ...Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)),
  });

  const leans = form === 'usual-release';
  const usual = { limit: leans ? 'exactly' : 'atLeast', flow: amount('usual') ?? 0 };
  const adjustments = {
    rationBelow: amount('ration'),
    ...(leans && { share: amount('share'), daysAbove: amount('daysAbove'), daysBelow: amount('daysBelow') }),
  };
  const isAdjusted = Object.values(adjustments).some((each) => each !== undefined);
  const inFlood = { signal: variableOf(reservoir, 'inflow'), is: 'above', than: amount('floodInflow') };
  const floodLimit = { limit: 'atMost', flow: amount('floodRelease'), when: { comparisons: [inFlood] } };
  const rules = [
    has('floodRelease') && card('flood', PARTS.floodRelease.label, 'release', floodLimit),
    has('rise') && card('rise', PARTS.rise.label, 'flow-ramp', { rise: amount('rise') }),
    has('most') && card('most', PARTS.most.label, 'release', { limit: 'atMost', flow: amount('most') }),
    has('least') && card('least', PARTS.least.label, 'release', { limit: 'atLeast', flow: amount('least') }),
    (has('usual') || isAdjusted) &&
      card('usual', PARTS.usual.label, isAdjusted ? 'usual-release' : 'release', { ...usual, ...adjustments }),
    !leans && card('guide', 'Follow the guide curve', 'guide-curve', { days: amount('daysAbove') }),
  ];
  const zones = [
    { reservoir, name: 'Flood control', measure: 'storage', top: capacity },
    { reservoir, name: 'Conservation', measure: 'storage', top: amount('guide'), guide: true },
  ];
  const parameters = listNumbers(design).map(({ part, month, value }) => {
    const { label, quantity } = PARTS[part];
    const { min, max } = ranges[part];
    const when = isSeasonal(part) ? `, 1 ${SHORT_MONTH_NAMES[month]}` : '';
    return { name: nameNumber(part, month), label: label + when, quantity, value, min, max };
  });
  return policySchema
    .omit({ name: true })
    .parse({ zones: has('guide') ? zones : [], rules: rules.filter(Boolean), parameters });
}
