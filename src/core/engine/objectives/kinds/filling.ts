/** What the first filling of a new reservoir costs. Neither has a value where the run ends too soon. */
import { field, preset } from '../../schema/fields.ts';
import { finalProbe, mapProbe, namedProbes, totalProbe } from '../../scope/probe.ts';
import { defineObjective, powerSignal } from '../definition.ts';
import { firstFilling } from '../first-filling.ts';

const fields = {
  reservoir: field.element('Reservoir', ['reservoir']),
  release: preset(field.amount('Release while filling', 'flow', { min: 0 }), 0),
};

export const fillingTime = defineObjective({
  kind: 'filling-time',
  title: 'Time to fill',
  group: 'First filling',
  help: 'How long the lake takes to fill from the first day of the run, with the lake’s gains and losses. No rule acts meanwhile.',
  fields,
  sentence: 'The days that {reservoir} takes from empty to full, releasing {release}.',
  create: ({ reservoir = '' }) => ({ reservoir }),
  direction: () => 'minimise',
  quantity: () => 'days',
  score({ reservoir, release }, scope) {
    const { share, isCompleted } = firstFilling(scope, reservoir, release);
    const parts = namedProbes({ days: totalProbe(scope, share), isCompleted });
    return mapProbe(parts, (found) => (found.isCompleted ? found.days : NaN));
  },
});

export const paybackTime = defineObjective({
  kind: 'payback-time',
  title: 'Time to earn back the filling',
  group: 'First filling',
  help: 'The demand goes unserved while the lake fills. Then power above the demand pays that off, and power below it adds to it.',
  fields: { ...fields, demand: field.amount('Demand', 'power', { min: 0 }) },
  sentence:
    'The days that {reservoir}, once filled while releasing {release}, takes to earn back a demand of {demand}.',
  create: ({ reservoir = '', power }) => ({ reservoir, demand: power }),
  direction: () => 'minimise',
  quantity: () => 'days',
  score({ reservoir, release, demand }, scope) {
    const { graph, days } = scope;
    const { share, isCompleted } = firstFilling(scope, reservoir, release);
    const wanted = scope.amount(demand, 'power');
    const rest = graph.subtract(1, share);
    // In MW·days. Once it is paid off, it stays at 0.
    const debt = graph.state(0);
    const owed = graph.add(debt, graph.multiply(graph.multiply(share, days), wanted));
    const earned = graph.multiply(graph.multiply(rest, days), graph.subtract(powerSignal(scope, reservoir), wanted));
    graph.setNext(debt, graph.select(graph.less(0, owed), graph.excess(owed, earned), 0));
    const paying = graph.multiply(rest, graph.min(graph.divide(owed, graph.max(earned, 1e-100)), 1));
    const parts = namedProbes({ days: totalProbe(scope, paying), debt: finalProbe(debt), isCompleted });
    return mapProbe(parts, (found) => (found.isCompleted && found.debt === 0 ? found.days : NaN));
  },
});
