/** The end of a practice, in words and in tables. */
import { plainColumns, type Cell, type Row, type Table } from '../../../base/tables.ts';
import { formatQuantity, type Quantity, type Units } from '../../../base/units.ts';
import { timeWording } from '../morning/periods.ts';
import { OPERATION_KINDS, OPERATION_NAMES, type Debrief, type JudgedCourse } from './debrief.ts';

export function debriefVerdict({ operations: { own, rules, best }, bestIs }: Debrief, units: Units): string[] {
  const show = ({ peakOutflow }: JudgedCourse): string => formatQuantity(peakOutflow, 'flow', units);
  const found = bestIs
    ? [`The search found nothing better than ${bestIs === 'own' ? 'your operation' : 'the rules'}.`]
    : [];
  const missed =
    own.missedConditions.length > 0
      ? [
          'Yours misses the conditions that the other two keep, so its peak does not compare with theirs.',
          ...own.missedConditions,
        ]
      : [];
  return [
    [
      `Your peak outflow is ${show(own)}. That of the rules is ${show(rules)}, and the best possible is ${show(best)}.`,
      ...found,
    ].join(' '),
    ...(missed.length > 0 ? [missed.join(' ')] : []),
  ];
}

/** Each obligation that an operation breaks. */
export function debriefBreaches({ operations }: Debrief): string[] {
  return OPERATION_KINDS.flatMap((kind) => operations[kind].broken.map((text) => `${OPERATION_NAMES[kind]}: ${text}`));
}

function summaryTable({ operations, meaning }: Debrief): Table {
  const courses = OPERATION_KINDS.map((kind) => operations[kind]);
  const row = (label: string, quantity: Quantity, read: (course: JudgedCourse) => number | undefined): Row => [
    { value: label, quantity },
    ...courses.map((course) => ({ value: read(course), quantity })),
  ];
  const ofDams = operations.rules.dams.flatMap(({ name }, at) => [
    row(`${name}: peak outflow`, 'flow', ({ dams }) => dams[at].peakOutflow),
    row(`${name}: peak level`, 'level', ({ dams }) => dams[at].peakLevel),
    row(`${name}: level at the end`, 'level', ({ dams }) => dams[at].level.at(-1)),
    row(`${name}: water left`, 'volume', ({ dams }) => dams[at].endStorage),
  ]);
  return {
    name: 'The three operations',
    columns: plainColumns('Result', ...Object.values(OPERATION_NAMES)),
    rows: [
      ...ofDams,
      ...(operations.rules.energy === undefined ? [] : [row('Energy', 'energy', ({ energy }) => energy)]),
      ['Thresholds passed', ...courses.map(({ passed }) => passed.length)],
      [
        'Keeps the conditions',
        ...courses.map(({ missedConditions: { length } }): Cell => (length > 0 ? { value: 'No', tone: 'bad' } : 'Yes')),
      ],
    ],
    note: `A peak is the highest at any moment, so it can exceed the mean outflow of its step, which is what is plotted. ${meaning}`,
  };
}

function passedTable({ operations, timeZone }: Debrief): Table {
  const when = timeWording(operations.rules.instants, timeZone);
  const all = OPERATION_KINDS.flatMap((kind) => operations[kind].passed);
  return {
    name: 'Thresholds passed',
    columns: plainColumns(
      'Threshold',
      'At',
      ...Object.values(OPERATION_NAMES).flatMap((name) => [`${name}: from`, `${name}: worst`]),
    ),
    rows: [...Map.groupBy(all, ({ name }) => name)].map(([name, [{ threshold, quantity }]]) => [
      name,
      { value: threshold, quantity, showsUnit: true },
      ...OPERATION_KINDS.flatMap((kind): Cell[] => {
        const { earliest, worst } = operations[kind].passed.find((each) => each.name === name) ?? {};
        return earliest === undefined
          ? [undefined, undefined]
          : [when(earliest), { value: worst, quantity, showsUnit: true }];
      }),
    ]),
  };
}

export const debriefTables = (result: Debrief): Table[] =>
  [summaryTable(result), passedTable(result)].filter(({ rows }) => rows.length > 0);
