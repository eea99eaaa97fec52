/**
 * A plan as rules on top of the stack. Each reads its value, and whether it holds, from a table of tunable numbers by
 * period. So the model is compiled once, whatever is typed.
 */
import { range } from '../../../base/arrays.ts';
import type { TimedSeries } from '../../../base/series.ts';
import type { Quantity } from '../../../base/units.ts';
import {
  ruleReservoirs,
  ruleRole,
  ruleSchema,
  type Amount,
  type Model,
  type Parameter,
  type Rule,
} from '../../../engine/model.ts';
import { canPump, LARGEST_ENTRY, MEASURE_QUANTITIES, type PlanColumn } from './own-plan.ts';
import type { Scene } from './scene.ts';

/** No user can type a NUL, so these names cannot clash with theirs. */
const [PERIOD, ZERO, PLAN] = ['\0period', '\0zero', '\0plan'];

export const isPlanRule = ({ id }: Pick<Rule, 'id'>): boolean => id.startsWith(PLAN);

type Periods = Pick<Scene, 'stretch' | 'periods'>;

interface Channel {
  readonly column: number;
  readonly quantity: Quantity;
  readonly fields: (amount: Amount) => object;
  /** Its share of an entry, or null if that is another channel's. */
  readonly take: (entry: number) => number | null;
}

function listChannels(model: Model, columns: readonly PlanColumn[]): Channel[] {
  const channels = columns.flatMap(({ reservoir, measure, outlet, gates }, column) => {
    const fields = {
      flow: (flow: Amount) => ({ kind: 'release', reservoir, limit: 'exactly', flow }),
      power: (power: Amount) => ({ kind: 'power', reservoir, limit: 'exactly', power }),
      opening: (opening: Amount) => ({ kind: 'gate-opening', reservoir, outlet, gates, opening }),
    }[measure];
    const own: Channel = {
      column,
      quantity: MEASURE_QUANTITIES[measure],
      fields,
      take: (entry) => (entry < 0 ? null : entry),
    };
    if (measure !== 'flow' || !canPump(model, reservoir)) return [own];
    const pumping = (flow: Amount): object => ({ kind: 'pump-back', reservoir, flow });
    return [own, { ...own, fields: pumping, take: (entry: number) => (entry < 0 ? -entry : null) }];
  });
  // Gates that are held leave the turbines to the rules beneath them.
  return channels.toSorted((a, b) => Number(b.quantity === 'level') - Number(a.quantity === 'level'));
}

function periodSeries({ stretch: { timeline }, periods }: Periods): TimedSeries[] {
  const times = Float64Array.from(new Set([...periods, timeline.count]), (step) => timeline.instants[step]);
  const indices = Float64Array.from(range(times.length - 1));
  const body = { quantity: 'number', step: 'irregular', sampling: 'mean', start: times[0], times } as const;
  return [
    { ...body, name: PERIOD, members: [indices], source: '', synthetic: false },
    { ...body, name: ZERO, members: [indices.map(() => 0)], source: '', synthetic: false },
  ];
}

export interface PlanModel {
  readonly model: Model;
  readonly series: readonly TimedSeries[];
  /** The tunable numbers of the run, for columns of the same kinds in the same order. */
  parametersFor(columns: readonly PlanColumn[]): number[];
}

export function withPlanRules(scene: Periods, model: Model, columns: readonly PlanColumn[]): PlanModel {
  const periods = range(scene.periods.length - 1);
  const channels = listChannels(model, columns);
  const parameters: Parameter[] = [];
  function byPeriod(quantity: Quantity): Amount {
    const points = periods.map((at) => {
      const name = `${PLAN} ${parameters.length}`;
      parameters.push({ name, label: '', quantity, value: 0, min: 0, max: LARGEST_ENTRY });
      return { at, value: { kind: 'parameter', name } as const };
    });
    return {
      kind: 'table',
      of: { kind: 'series', name: PERIOD },
      points: [...points, { at: periods.length, value: 0 }],
    };
  }
  const flags = new Map<Channel, Amount>();
  const zero = { kind: 'series', name: ZERO } as const;
  const rules = channels.map((channel, index): Rule => {
    const [amount, isSet] = [byPeriod(channel.quantity), byPeriod('number')];
    flags.set(channel, isSet);
    const when = { comparisons: [{ signal: zero, is: 'below', than: isSet }] };
    const rule = ruleSchema.parse({ id: 'plan', name: 'The plan', when, ...channel.fields(amount) });
    return { ...rule, id: `${PLAN} ${index}` };
  });
  /** A release of nothing does not stop a lower rule from pumping. So the strategies of such a lake stand aside. */
  function standingAside(rule: Rule): Rule {
    const [reservoir, ...others] = ruleReservoirs(rule);
    if (others.length > 0 || ruleRole(rule) !== 'strategy' || !canPump(model, reservoir)) return rule;
    const unset = [...flags].flatMap(([{ column, quantity }, than]) =>
      columns[column].reservoir === reservoir && quantity !== 'level'
        ? { signal: zero, is: 'atLeast' as const, than }
        : [],
    );
    return { ...rule, when: { ...rule.when, comparisons: [...rule.when.comparisons, ...unset] } };
  }
  return {
    model: {
      ...model,
      rules: [...rules, ...model.rules.map(standingAside)],
      parameters: [...model.parameters, ...parameters],
    },
    series: channels.length > 0 ? periodSeries(scene) : [],
    parametersFor: (filled) => [
      ...model.parameters.map(({ value }) => value),
      ...channels.flatMap(({ column, take }) => {
        const entries = periods.map((period) => filled[column].values[period] ?? null);
        const taken = entries.map((entry) => (entry === null ? null : take(entry)));
        return [...taken.map((value) => value ?? 0), ...taken.map((value) => Number(value !== null))];
      }),
    ],
  };
}
