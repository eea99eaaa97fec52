import { describe, expect, test } from 'vitest';
import { range } from '../../../../src/core/base/arrays.ts';
import { outlineSeries } from '../../../../src/core/base/series/outline.ts';
import { checkModel, stopsARun } from '../../../../src/core/engine/model/check.ts';
import { addElement, addObjective, addRule, addZone } from '../../../../src/core/engine/model/creation.ts';
import { droppingUnusedParameters, setField } from '../../../../src/core/engine/model/editing.ts';
import { emptyModel } from '../../../../src/core/engine/model/model.ts';
import { findUses } from '../../../../src/core/engine/model/references.ts';
import { removeElement } from '../../../../src/core/engine/model/removal.ts';
import { describeObjective, describeRule, wordingOf } from '../../../../src/core/engine/model/sentences.ts';
import { OBJECTIVE_KINDS } from '../../../../src/core/engine/objectives/registry.ts';
import { RULE_KINDS } from '../../../../src/core/engine/rules/registry.ts';
import { simulate } from '../../../../src/core/engine/runs/simulate.ts';
import { ELEMENT_KINDS, type Reservoir } from '../../../../src/core/engine/schema/elements/index.ts';
import { readPasted, splitCells } from '../../../../src/core/exchange/formats/pasted-table.ts';
import { loadExample } from '../../../../src/main/store/examples.ts';
import { formula, inflow, lake, modelOf, plant, problemsOf, release, series } from '../../../support/models.ts';
import { renameReferences } from '../../../../src/core/engine/model/renaming.ts';
import { syntheticArchive } from '../../../../src/core/inflows/ensembles/synthetic-archive.ts';

describe('checks', () => {
  test('a loop is named element by element', () => {
    const elements = [
      lake({ to: 'A' }),
      { kind: 'junction', name: 'A', to: 'B' },
      { kind: 'junction', name: 'B', to: 'A' },
    ];
    expect(problemsOf({ elements })).toEqual([
      'Junction “A”, flows to: Water flows in a circle: A → B → A. Use a pump to send water back up.',
    ]);
  });

  test.each([
    [{ elements: [lake({ to: 'Sea' })] }, /Reservoir “Lake”, flows to: There is no element “Sea”/],
    [{ elements: [lake(), lake()] }, /Another has the same name/],
    [{ elements: [lake({ deadLevel: 150, fullLevel: 140 })] }, /full level: 140 m is below the dead level, 150 m/],
    [
      { elements: [lake({ evaporation: { kind: 'series', name: 'Q' } })] },
      /evaporation: The series “Q” holds flow, not rain or evaporation/,
    ],
    [
      { elements: [lake()], rules: [release('atLeast', -1)] },
      /Rule “Rule 1” of Lake, release: -1 m³\/s must be at least 0/,
    ],
    [{ elements: [lake()], rules: [{ kind: 'power', limit: 'atLeast', power: 5 }] }, /Lake has no plant/],
    [{ elements: [lake()], end: '2022-01-01' }, /last day: 2022-01-01 is before the first day/],
    [{ elements: [lake()], end: '9000-01-01' }, /at most 1.000.000 steps/],
    [
      {
        elements: [inflow({ kind: 'series', name: 'A' }), lake()],
        derivedSeries: [{ name: 'A', terms: [{ series: 'A' }] }],
      },
      /“A” (is derived from itself|has no unit)/,
    ],
  ])('%j is refused', (given, message) => expect(problemsOf(given, [series('Q', [1])]).join('\n')).toMatch(message));

  test('more elements than the limit are refused before any work', () => {
    expect(() => modelOf({ elements: range(401).map((at) => ({ kind: 'junction', name: `J${at}` })) })).toThrow(
      /at most 400 elements/,
    );
  });
});

describe('edits', () => {
  test('renaming every element, series and tunable number changes no result', () => {
    const { model, series: stored } = loadExample('nechi');
    model.rules.push(
      ...modelOf({
        rules: [
          release('atLeast', formula('b_P2 * MIN([Miraflores].inflow, tenche) / 9'), { reservoir: 'Miraflores' }),
        ],
      }).rules,
    );
    const before = simulate(model, stored, [], { period: 'test' }).runs[0].objectives;
    const odd = (name: string) => `__proto__ ]<b>${name}`;
    for (const list of ['elements', 'parameters', 'derivedSeries', 'periods'] as const) {
      model[list].forEach(({ name }, index) => setField(model, [list, index, 'name'], odd(name)));
    }
    for (const each of stored) renameReferences({ model, series: stored }, 'series', each, `${each.name} gauge`);
    const renamed = stored.map((each) => ({ ...each, name: `${each.name} gauge` }));
    expect(checkModel(model, renamed)).toEqual([]);
    expect(simulate(model, renamed, [], { period: odd('test') }).runs[0].objectives).toEqual(before);
    expect(() => setField(model, ['elements', 0, 'name'], odd('Troneras'))).toThrow(/already one named/);
  });

  test('deleting a reservoir takes its plant, rules and tunable numbers along, and rejoins the river', () => {
    const { model, series: stored } = loadExample('nechi');
    droppingUnusedParameters(model, () => removeElement(model, 'Porce II'));
    expect(checkModel(model, stored)).toEqual([]);
    expect(findUses(model, 'element', 'Porce II')).toEqual([]);
    expect(model.elements.find(({ name }) => name === 'Riogrande II')!.to).toBe('Porce III');
    expect(model.parameters.map(({ name }) => name).filter((name) => name.startsWith('b_'))).toEqual(['b_P3']);
  });

  test('every kind of element, rule and objective starts out fit to run, and reads as a sentence', () => {
    const stored = [
      series(
        'Gauge',
        range(800).map((day) => 20 + (day % 30)),
      ),
    ];
    const summaries = stored.map(outlineSeries);
    const model = emptyModel('New');
    const upper = addElement(model, summaries, 'reservoir') as Reservoir;
    upper.outlets.push((ELEMENT_KINDS.reservoir.fields.outlets as any).create());
    upper.outlets.push({ ...upper.outlets[0], name: 'Gates', law: 'crestGate', width: 5 });
    for (const kind of ['inflow', 'reservoir', 'plant', 'junction', 'reach', 'channel', 'diversion', 'pump'] as const)
      addElement(model, summaries, kind, upper.name);
    addElement(model, summaries, 'reservoir');
    addZone(model, upper);
    const gauge: any = model.elements.find(({ kind }) => kind === 'junction');
    gauge.rating = [
      [0, 0],
      [5, 500],
    ];
    stored.push(
      syntheticArchive(stored[0], {
        name: 'Forecasts',
        from: '01-01',
        to: '12-31',
        members: 2,
        leads: 2,
        error: 0.1,
        seed: 1,
      }),
    );
    summaries.push(outlineSeries(stored.at(-1)));
    // What the rules about prices and units need.
    stored.push(series('Price', Array(800).fill(40), { quantity: 'price' }));
    summaries.push(outlineSeries(stored.at(-1)));
    const plant: any = model.elements.find(({ kind }) => kind === 'plant');
    plant.unitGroups = [{ ...(ELEMENT_KINDS.plant.fields.unitGroups as any).create(), pumpFlow: 10 }];
    plant.lakeBelow = 'Reservoir 2';
    plant.tailwaterFrom = 'rating';
    for (const { kind } of RULE_KINDS)
      addRule(
        model,
        summaries,
        kind,
        upper,
        kind === 'balance-parallel' ? { reservoirs: [upper.name, 'Reservoir 3'] } : {},
      );
    for (const { kind } of OBJECTIVE_KINDS) addObjective(model, summaries, kind);
    expect(checkModel(model, stored).filter(stopsARun)).toEqual([]);
    expect(simulate(model, stored, []).balanceError).toBeLessThan(1e-9);
    const wording = wordingOf(model, stored);
    const sentences = [
      ...model.rules.map((rule) => describeRule(rule, wording)),
      ...model.objectives.map((each) => describeObjective(each, wording)),
    ];
    expect(
      sentences.filter((sentence) => !/^[A-Z].*\.$/.test(sentence) || /undefined|[{}]| {2}/.test(sentence)),
    ).toEqual([]);
    expect(sentences).toContain('How much Diversion delivery falls short of the demand of Diversion.');
  });
});

describe('pasted tables', () => {
  const columns = [
    { label: 'Level', quantity: 'level' },
    { label: 'Storage', quantity: 'volume' },
  ] as const;
  const paste = (text: string, into: any = columns, units: any = 'si'): any =>
    readPasted(splitCells(text), into, units);

  test.each([
    '-2.5\t0.05\r\n1.5\t1200\r\n',
    'Level\tStorage\n-2,5\t0,05\n1,5\t1 200',
    '-2,5;0,05\n1,5;1.200',
    'Level,Storage\n-2.5,0.05\n1.5,1200',
    '  -2,5   0,05\n   1,5   1200',
  ])('%j', (text) =>
    expect(paste(text).value.rows).toEqual([
      [-2.5, 0.05],
      [1.5, 1200],
    ]),
  );

  test('one column with commas in its thousands is not cut in two', () => {
    expect(paste('1,200.5\n12,400.0', columns.slice(1)).value.rows).toEqual([[1200.5], [12400]]);
    expect(splitCells('100,0.5\n110,200.5')).toEqual([
      ['100', '0.5'],
      ['110', '200.5'],
    ]);
  });

  test('a unit in a heading outranks the units in view', () => {
    const { rows, notes } = paste('Elevation (ft)\tStorage (acre-ft)\n100\t1000\n200\t2000').value;
    expect(rows[0]).toEqual([30.48, expect.closeTo(1.233482, 6)]);
    expect(notes).toHaveLength(2);
    expect(paste('100\t1\n200\t2', columns, 'us').value.rows[0]).toEqual([30.48, expect.closeTo(1.233482, 6)]);
  });

  test('shares are read as fractions or as percentages, and dates of the year by name', () => {
    const into = [{ label: 'Date' }, { label: 'Share', quantity: 'fraction' }];
    for (const text of ['1 Oct\t0.5\nMar-01\t0.9', '1-Oct\t50%\nMarch 1\t90%', '10-01\t50\n03-01\t90']) {
      expect(paste(text, into).value.rows).toEqual([
        ['10-01', 0.5],
        ['03-01', 0.9],
      ]);
    }
  });

  test.each([
    ['100\t1,500\n110\t2,500', /could be 1500 or 1.5/],
    ['100\t1\n110\tn/a', /“n\/a” is not a number/],
    ['100\t1\n110', /Row 2 .* empty cell/],
    ['1\t2\t3\n4\t5\t6', /3 columns/],
    ['Level (hm3)\tStorage (m)\n1\t100\n2\t110', /does not suit/],
  ])('%j is refused', (text, message) => expect(paste(text).error).toMatch(message));
});

test('an efficiency typed as a fraction is warned of', () => {
  const warnings = (efficiency: number) =>
    checkModel(modelOf({ elements: [lake(), plant({ capacity: 10, efficiency: [[1, efficiency]] })] }), []);
  expect(warnings(0.0085)).toMatchObject([{ warning: true, message: expect.stringContaining('at best 0.85 %') }]);
  expect(warnings(0.85)).toEqual([]);
});

describe('a change of kind within a form', () => {
  test('a user that becomes an intake leaves the river', () => {
    const town = { kind: 'diversion', name: 'Town', to: 'Mouth', demand: 5 };
    const model = modelOf({ elements: [lake({ to: 'Town' }), town, { kind: 'junction', name: 'Mouth' }] });
    setField(model, ['elements', 1, 'reservoir'], 'Lake');
    expect(model.elements.map(({ to }) => to)).toEqual(['Mouth', undefined, undefined]);
  });

  test('a plant’s first group of units has the plant’s own figures, and its second has not', () => {
    const whole = plant({ capacity: 90, fullFlow: 120, units: 3, minimumLoad: 0.25, efficiency: [[1, 0.8]] });
    const model = modelOf({ elements: [lake(), whole] });
    const groups = () => (model.elements[1] as any).unitGroups ?? [];
    const { create } = ELEMENT_KINDS.plant.fields.unitGroups as any;
    for (let added = 0; added < 2; added++) setField(model, ['elements', 1, 'unitGroups'], [...groups(), create()]);
    expect(groups()[0]).toMatchObject({ count: 3, capacity: 30, fullFlow: 40, leastFlow: 10, efficiency: [[1, 0.8]] });
    expect(groups()[0].guesses).toEqual({});
    expect(groups()[1]).toEqual(create());
  });
});
