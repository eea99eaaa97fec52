/** Reports and the operating manual. */
export { markup, page } from './reports/html.ts';
export { operatingManual } from './reports/manual.ts';
export { renderSection, type ReportSection, type SectionChart } from './reports/section.ts';
