import { describe, expect, test } from 'vitest';
import { isoDate } from '../../../../src/core/base/time/dates.ts';
import { brief, count, dateAfter, lines, read, rounded } from './support.ts';

describe('ensembles and forecast archives', () => {
  test.each(
    Object.entries({
      wide: 'Date,member_1,member_2,member_3\n2020-01-01,1,2,3\n2020-01-02,4,5,6',
      'wide, by number': 'Date,1,2,3\n2020-01-01,1,2,3\n2020-01-02,4,5,6',
      'wide, with a name': 'Date,Inflow ens1,Inflow ens2,Inflow ens3\n2020-01-01,1,2,3\n2020-01-02,4,5,6',
      long: `member,date,flow\n${lines(6, (index) => `${(index % 3) + 1},${dateAfter(Math.floor(index / 3))},${index + 1}`)}`,
    }),
  )('an ensemble, %s', (_, text) => {
    const { series, first } = read(text);
    expect(series).toHaveLength(1);
    expect(first.members.map(rounded)).toEqual([
      [1, 4],
      [2, 5],
      [3, 6],
    ]);
    expect(first.memberNames).toEqual(['1', '2', '3']);
  });

  test('gauges that are numbered stay series, unless the user says otherwise', () => {
    const text = 'Date,Q1,Q2,Q3\n2020-01-01,1,2,3';
    expect(read(text).names).toEqual(['Q1', 'Q2', 'Q3']);
    expect(read(text, { across: 'members' }).first.members).toHaveLength(3);
  });

  const cases = count(2, 0).flatMap((issue) =>
    count(2).flatMap((lead) =>
      count(2).map((member) => ({
        issued: dateAfter(issue),
        valid: dateAfter(issue + lead),
        lead,
        member,
        value: 100 * issue + 10 * lead + member,
      })),
    ),
  );
  const rows = (row: (each: (typeof cases)[number]) => unknown[] | false) => cases.map(row).filter(Boolean).join('\n');
  test.each(
    Object.entries({
      'issue date, lead and member': `issue_date,lead,member,flow\n${rows((each) => [each.issued, each.lead, each.member, each.value])}`,
      'leads in hours': `init time,lead time (h),realization,flow\n${rows((each) => [each.issued, 24 * each.lead, each.member, each.value])}`,
      'two dates': `valid_time,forecast_date,member,flow\n${rows((each) => [each.valid, each.issued, each.member, each.value])}`,
      'valid date and lead': `valid date,lead_days,member,flow\n${rows((each) => [each.valid, each.lead, each.member, each.value])}`,
      'members across': `issue date,lead,m1,m2\n${rows((each) => each.member === 1 && [each.issued, each.lead, each.value, each.value + 1])}`,
      'leads across': `issued,member,day+1,day+2\n${rows((each) => each.lead === 1 && [each.issued, each.member, each.value, each.value + 10])}`,
    }),
  )('an archive with %s', (_, text) => {
    const { series, first } = read(text);
    expect(series).toHaveLength(1);
    expect(
      first.forecasts?.map(({ issued, start, members }) => [isoDate(issued), isoDate(start), members.map(rounded)]),
    ).toEqual([
      [
        '2020-01-01',
        '2020-01-02',
        [
          [11, 21],
          [12, 22],
        ],
      ],
      [
        '2020-01-02',
        '2020-01-03',
        [
          [111, 121],
          [112, 122],
        ],
      ],
    ]);
    expect(rounded(first.members[0])).toEqual([11, 111, 121]);
  });

  test('a seasonal archive with leads in months', () => {
    const { first } = read(
      'issue date,lead (months),flow\n2020-01-01,0,1\n2020-01-01,1,2\n2020-01-01,2,3\n2020-02-01,0,4\n2020-02-01,1,5',
    );
    expect(brief(first)).toEqual(['number', 'month', '2020-01-01', 1, 4, 5]);
  });
});
