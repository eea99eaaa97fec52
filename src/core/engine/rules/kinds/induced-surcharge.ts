import { FLOW_TOLERANCE } from '../../physics/release.ts';
import { field, optional, preset, type Owner } from '../../schema/fields.ts';
import { emptyTwoWayTable } from '../../schema/two-way-table.ts';
import { variableOf } from '../../schema/values.ts';
import { askedRelease } from '../constraint.ts';
import { defineRule } from '../definition.ts';
import { DIAGRAM_AXES, formulaDiagram, tableDiagram } from '../surcharge/diagram.ts';
import { KEPT, keptRelease } from '../surcharge/falling-pool.ts';
import { envelopeCurve, outflowByFormula, outflowByTable } from '../surcharge/least-outflow.ts';

const byFormula = { applies: (rule: Owner) => rule.by === 'formula' };

export const inducedSurcharge = defineRule({
  kind: 'induced-surcharge',
  title: 'Induced surcharge',
  group: 'Floods',
  help: 'Opens the gates ahead of a flood that the lake cannot hold. Put it above the limits downstream.',
  method:
    'Read the least outflow off the diagram at the present level and inflow, at least every hour in a flood. By formula, the inflow Q₁ is taken to have just peaked and to fall as exp(−t/Ts), so that an outflow Q₂ leaves Ts·[Q₁ − Q₂·(1 + ln(Q₁/Q₂))] to be stored. The least outflow is the Q₂ at which that fills the lake to the envelope, read at Q₂ and not at the inflow. Above the envelope, release the envelope’s outflow, and at least the inflow. Once the lake is back at the level given, hold it there as the inflow falls, until the diagram calls for nothing or another rule draws it lower.',
  belongsFirst: true,
  fields: {
    by: field.choice('Diagram', { formula: 'the envelope and the recession', table: 'the manual’s table' }),
    envelope: preset(
      field.table(
        'Envelope',
        [
          { label: 'Outflow', quantity: 'flow', min: 0, rises: true },
          { label: 'Level', quantity: 'level' },
        ],
        1,
        { ...byFormula, help: 'The highest level allowed at each outflow. One row makes it flat.' },
      ),
      [],
    ),
    recession: preset(
      field.value('Time of recession', 'days', {
        ...byFormula,
        min: 0,
        aboveMin: true,
        help: 'Ts: the time in which a falling inflow drops to 37 %.',
      }),
      1,
    ),
    startsAt: optional(
      field.value('Envelope starts at', 'level', {
        ...byFormula,
        help: 'Moves the whole envelope up or down, so that a search can tune it.',
      }),
      'its first row',
    ),
    table: optional(
      field.twoWay('Manual’s table', DIAGRAM_AXES, { applies: (rule) => rule.by === 'table', isDrawnElsewhere: true }),
      'none',
    ),
    keeps: field.choice('On a falling pool', KEPT),
    until: field.amount('Until the level is', 'level'),
  },
  sentence: 'In a flood, release at least what follows from {by}. Then {keeps} until the lake is back at {until}.',
  role: 'obligation',
  constraints: ({ reservoir }) => [askedRelease(reservoir, 'atLeast')],
  create({ reservoir: { fullLevel }, geometry }) {
    const full = typeof fullLevel === 'number' ? fullLevel : geometry.topLevel;
    return { by: 'formula' as const, envelope: [[0, full]], keeps: 'release' as const, until: full };
  },
  whyIdle: () => 'the diagram calls for no outflow at this level and inflow',
  check({ by, envelope, table, keeps, reservoir }, network) {
    const lake = network.find(reservoir);
    if (keeps === 'opening' && lake?.kind === 'reservoir' && !lake.outlets.some(({ type }) => type === 'gated'))
      return `${reservoir} has no gated outlet whose opening could be kept. Keep the peak release instead.`;
    if (by === 'table') return table ? undefined : 'Paste the manual’s table under “More settings”.';
    const falls = envelope.findIndex(([, level], row) => row > 0 && level < envelope[row - 1][1]);
    return falls < 0
      ? undefined
      : `The envelope’s level falls in row ${falls + 1}. It must rise with the outflow, or stay flat.`;
  },
  diagram({ by, envelope, recession, startsAt, table = emptyTwoWayTable() }, setting) {
    if (by === 'table') return tableDiagram(table, setting);
    const lift = startsAt === undefined ? 0 : setting.currentValue(startsAt) - envelope[0][1];
    const lifted = envelopeCurve(envelope.map(([outflow, level]) => [outflow, level + lift]));
    return formulaDiagram(lifted, setting.currentValue(recession), setting);
  },
  direct({ by, envelope, recession, startsAt, table = emptyTwoWayTable(), keeps, until }, pool, scope) {
    const { graph } = scope;
    const outflow =
      by === 'table'
        ? outflowByTable(scope, pool, table)
        : outflowByFormula(scope, pool, {
            envelope: envelopeCurve(envelope),
            lift: graph.subtract(scope.value(startsAt ?? envelope[0][1]), envelope[0][1]),
            recessionDays: scope.value(recession),
          });
    const { value, setting } = pool.releaseForOutflow(outflow);
    const kept = keptRelease(scope, pool, keeps, value, pool.storageAt(scope.amount(until, 'level')));
    const target = graph.max(outflow, kept);
    return {
      limit: 'atLeast',
      measure: 'flow',
      value: graph.max(value, kept),
      setting: graph.max(setting, kept),
      holds: graph.less(0, target),
      reason: {
        figures: [outflow, pool.inflow, graph.subtract(kept, value)],
        tell: ([called, inflow, beyondDiagram], { flow }) =>
          `At this level and an inflow of ${flow(inflow)}, the diagram calls for an outflow of ${flow(called)}.` +
          (beyondDiagram > FLOW_TOLERANCE ? ` The rule asks for more, to ${KEPT[keeps]}.` : ''),
      },
      aim: { of: variableOf(pool.reservoir.name, 'outflow'), limit: 'atLeast', target },
    };
  },
});
