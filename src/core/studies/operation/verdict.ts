/** How a morning's releases score against the others, and what holds them. */
import type { Table } from '../../base/tables.ts';
import { listInWords } from '../../base/units.ts';
import type { Outlook } from './outlook.ts';
import type { Scores } from './recommendation.ts';

interface Decided {
  readonly outlook: Outlook;
  readonly scores?: Scores;
  readonly rulesNotKept: readonly string[];
}

function scoresTable({ outlook, scores }: Decided, tried?: Outlook): Table {
  const answers: [string, number | undefined][] = [
    ['Recommended', outlook.expectedCost],
    ['The optimiser’s', scores?.recommended === 'rules' ? scores.proposal : undefined],
    [scores?.brokenByRules.length ? 'The rules’, which break an obligation' : 'The rules’', scores?.rules],
    [tried?.rulesBroken.length ? 'Yours, which break an obligation' : 'Yours', tried?.expectedCost],
  ];
  return {
    name: 'Scores on the same members',
    columns: [
      { label: 'Releases' },
      { label: 'Expected cost', digits: 6 },
      { label: 'More than recommended', digits: 3 },
    ],
    rows: answers.flatMap(([name, cost]) =>
      cost === undefined ? [] : [[name, cost, Math.round(cost - outlook.expectedCost)]],
    ),
    note: 'A cost is purchases less sales, so a negative one is an income. It also counts the water used up, and the penalties of limits, which are not money paid.',
  };
}

function holdsTable({ reservoirs }: Outlook): Table {
  return {
    name: 'What holds each release',
    columns: [
      { label: 'Reservoir' },
      { label: 'Held by' },
      { label: 'It forbids' },
      { label: 'It costs', per: 'volume', digits: 3 },
    ],
    rows: reservoirs.flatMap(({ name, holds = [] }) =>
      holds.map((hold) => [name, hold.name, `Releasing ${hold.against}`, hold.cost]),
    ),
  };
}

/** `tried` is the outlook for the user's own releases. */
export function verdictTables(decided: Decided, tried?: Outlook): Table[] {
  return [holdsTable(decided.outlook), scoresTable(decided, tried)].filter(({ rows }) => rows.length > 0);
}

export function describeVerdict({ scores, rulesNotKept }: Decided): string[] {
  return [
    ...(scores?.recommended === 'rules'
      ? [
          'The rules’ releases, within the obligations, score better than the optimiser’s. So they are the ones recommended.',
        ]
      : []),
    ...(scores?.brokenByRules ?? []).map((text) => `Under the rules, ${text}`),
    ...(rulesNotKept.length > 0
      ? [`The optimiser takes the place of ${listInWords(rulesNotKept.map((name) => `“${name}”`))}.`]
      : []),
  ];
}
