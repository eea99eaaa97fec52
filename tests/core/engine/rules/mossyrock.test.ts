import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { ACRE_FOOT, CUBIC_FOOT, FOOT } from '../../../../src/core/base/units/quantities.ts';
import { DIAGRAM_AXES } from '../../../../src/core/engine/rules/surcharge/diagram.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { variableOf } from '../../../../src/core/engine/schema/values.ts';
import { readPastedTwoWay } from '../../../../src/core/exchange/formats/pasted-two-way.ts';
import { greatest, routeFlood, surcharge } from '../../../support/flood-rules.ts';
import { fromSeries, inflow, modelOf, release, series, timed } from '../../../support/models.ts';
import { referenceFile, withoutReferenceData } from '../../../support/reference-data.ts';

const textOf = (name: string) => readFileSync(referenceFile('mossyrock', name), 'utf8');
const linesOf = (name: string) =>
  textOf(name)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(',').map(Number));

function diagramCells() {
  const [[, ...inflows], ...rows] = linesOf('release-diagram.csv');
  return rows.flatMap(([feet, ...cells]) => cells.map((cfs, at) => ({ feet, inflow: inflows[at], cfs })));
}

function lakeAt(feet: number) {
  const rows = linesOf('level-storage.csv').slice(1);
  const table = rows.map(([level, acreFeet]) => [level * FOOT, acreFeet * ACRE_FOOT]);
  // Room above the file's last row, so that nothing spills of itself.
  const [before, last] = table.slice(-2);
  table.push(last.map((value, at) => value + 10 * (value - before[at])));
  return {
    kind: 'reservoir',
    name: 'Lake',
    table,
    initialStorage: table[rows.findIndex(([level]) => level === feet)][1],
  };
}

function pastedDiagram(units: 'si' | 'us') {
  const pasted = readPastedTwoWay(textOf('release-diagram.csv'), DIAGRAM_AXES, units);
  if ('error' in pasted) throw new Error(pasted.error);
  return pasted.value.table;
}

// The worked case keeps nothing on a falling pool, so `until` is above any level that the lake reaches.
const formula = surcharge({ envelope: [[0, 778.5 * FOOT]], recession: 35 / 24, until: 785 * FOOT });

/** The first hour's outflow in cfs, from one level, with a member for each inflow. */
function firstHours(rule: any, feet: number, inflows: number[]) {
  const model = modelOf({ step: '1h', elements: [lakeAt(feet), inflow(fromSeries('In'))], rules: [rule] });
  const members = inflows.map((cfs) => range(24).map(() => cfs * CUBIC_FOOT));
  const { runs } = simulate(model, [timed('In', members)], [variableOf('Lake', 'outflow')]);
  return runs.map(({ found }) => found[0][0] / CUBIC_FOOT);
}

describe.skipIf(withoutReferenceData())('Mossyrock', () => {
  test('its diagram is one pasted table, and gives every release of its file', () => {
    const [cells, table] = [diagramCells(), pastedDiagram('us')];
    expect(pastedDiagram('si')).toEqual(table);
    const flow = { kind: 'twoWay', rowsBy: fromSeries('Pool'), columnsBy: variableOf('Lake', 'inflow'), table };
    const stored = [
      series(
        'Pool',
        cells.map(({ feet }) => feet * FOOT),
        { quantity: 'level' },
      ),
      series(
        'In',
        cells.map((cell) => cell.inflow * CUBIC_FOOT),
      ),
    ];
    const model = modelOf({
      days: cells.length,
      elements: [lakeAt(770), inflow(fromSeries('In'))],
      rules: [release('exactly', flow)],
    });
    const [released] = simulate(model, stored, [variableOf('Lake', 'release')]).runs[0].found;
    expect(cells).toHaveLength(157 * 300);
    expect(greatest(cells.map(({ cfs }, at) => Math.abs(released[at] / CUBIC_FOOT - cfs)))).toBeLessThan(1e-6);
  });

  test('the formula gives the cells of its diagram', () => {
    expect(firstHours(formula, 770, [100_000])[0]).toBeCloseTo(29_778, 0);
    const misses = [
      ...Map.groupBy(
        diagramCells().filter(({ cfs }) => cfs > 1000),
        ({ feet }) => feet,
      ),
    ].flatMap(([feet, cells]) =>
      firstHours(
        formula,
        feet,
        cells.map((cell) => cell.inflow),
      ).map((cfs, at) => Math.abs(cfs - cells[at].cfs)),
    );
    expect(misses).toHaveLength(12_156);
    expect(greatest(misses)).toBeLessThan(0.5);
  });

  test('event 37 peaks at 69,540 cfs and 778.51 ft', () => {
    const flows = linesOf('hourly-events.csv')
      .filter(([, event]) => event === 37)
      .map(([, , cfs]) => cfs * CUBIC_FOOT);
    const route = (rule: any, minutes = 60) =>
      routeFlood(lakeAt(760), [rule, release('exactly', 5000 * CUBIC_FOOT)], (hour) => flows[Math.floor(hour)] ?? 0, {
        days: Math.ceil(flows.length / 24),
        minutes,
      });
    const { outflow, level } = route(formula);
    expect(greatest(outflow) / CUBIC_FOOT).toBeCloseTo(69_540, 0);
    expect(greatest(level) / FOOT).toBeCloseTo(778.51, 2);
    expect(Math.abs(greatest(route(formula, 5).outflow) / greatest(outflow) - 1)).toBeLessThan(0.01);
  });
});
