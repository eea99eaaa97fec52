/** A study's part of the project's report, besides its tables. */
import { range } from '../../base/arrays.ts';
import { SHORT_MONTH_NAMES } from '../../base/time.ts';
import type { ReportSection, SectionChart } from '../../exchange/reports.ts';
import { meansByMonth, PLOTTED, policyRuns, timelineOfCeiling } from './figures.ts';
import { headlineFindings, listFindings, studyNotes } from './findings.ts';
import type { Study } from './results.ts';

function studyCharts({ ceiling, assessment }: Study): SectionChart[] {
  const timeline = timelineOfCeiling(ceiling);
  const runs = policyRuns(ceiling, assessment);
  const ends = timeline.edges.slice(1).map((edge) => edge - 1);
  return PLOTTED.flatMap(({ variable, label, quantity }): SectionChart[] => [
    {
      title: `Mean ${label.toLowerCase()} by month`,
      quantity,
      across: { labels: SHORT_MONTH_NAMES },
      lines: runs.map(({ name, run }) => ({ name, x: range(12), y: meansByMonth(timeline, run[variable]) })),
    },
    {
      title: label,
      quantity,
      across: 'days',
      lines: runs.map(({ name, run }) => ({ name, x: ends, y: run[variable] })),
    },
  ]);
}

export function valueSection(study: Study): Omit<ReportSection, 'tables'> {
  const { reservoir, start, end } = study.ceiling;
  return {
    title: `The value of a forecast to ${reservoir}, ${start} to ${end}`,
    notices: studyNotes(study),
    paragraphs: [...headlineFindings(study), ...listFindings(study)],
    charts: studyCharts(study),
  };
}
