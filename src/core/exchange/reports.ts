/** Reports and the operating manual. */
export { familyFigure } from './reports/curve-family.ts';
export { definitionTable, markup, page, reportTable, type Content } from './reports/html.ts';
export { operatingManual } from './reports/manual.ts';
export { renderSection, type ReportSection, type SectionChart } from './reports/section.ts';
