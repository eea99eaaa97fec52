/** What the tables and charts of a screen are of. Each component adds what it knows, and every export below it says so. */
import { inject, provide, type InjectionKey } from 'vue';
import { describeWarning } from '../../../core/base/errors.ts';
import { aboutNotes, describePeriod, type About, type Note } from '../../../core/base/tables.ts';
import { seriesUsedBy } from '../../../core/engine/search.ts';
import { useDisplay, type Display } from '../stores/display.ts';
import { useProject } from '../stores/project.ts';
import { madeFromBeside, warningsBeside } from './warnings-beside.ts';

export interface ExportSubject extends Pick<About, 'facts' | 'warnings'> {
  /** Such as `{ Reservoir: 'Folsom' }`. Unlike other facts, these join the title and the file's name. */
  readonly of?: About['facts'];
  /** The name of one of the project's. */
  readonly period?: string;
  /** What has been subtracted from the numbers that are differences. */
  readonly differencesFrom?: string;
  /** The series that the numbers rest on, where those are not the ones that the model reads. */
  readonly series?: About['series'];
}

const SUBJECT: InjectionKey<() => ExportSubject> = Symbol('export subject');

function merged(outer: ExportSubject, inner: ExportSubject): ExportSubject {
  return {
    ...outer,
    ...inner,
    of: { ...outer.of, ...inner.of },
    facts: { ...outer.facts, ...inner.facts },
    warnings: [...(outer.warnings ?? []), ...(inner.warnings ?? [])],
  };
}

export function useExportSubject(): () => ExportSubject {
  return inject(SUBJECT, () => ({}));
}

/** For the exports within this component. `own` is read when one is made. */
export function describeExports(own: () => ExportSubject): void {
  const outer = useExportSubject();
  provide(SUBJECT, () => merged(outer(), own()));
}

export interface Described extends Pick<ExportSubject, 'differencesFrom'> {
  readonly title: string;
  readonly fileName: string;
  readonly notes: Note[];
  readonly display: Display;
}

/** In characters of up to three bytes, of which a file's name may have 255. */
const LONGEST_FILE_NAME = 80;

export function fileNameFor(title: string): string {
  return title.replaceAll(': ', ', ').slice(0, LONGEST_FILE_NAME).toWellFormed().trim();
}

const lettersIn = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');

/** For an export's button. The warnings on the screen around that button go into the export too. */
export function useExportDescription(): (name: string, button: Element | null, own?: ExportSubject) => Described {
  const [project, display, outer] = [useProject(), useDisplay(), useExportSubject()];
  return (name, button, own = {}) => {
    const { model } = project;
    const subject = merged(outer(), own);
    const { of = {}, differencesFrom, warnings = [] } = subject;
    const period = model.periods.find((each) => each.name === subject.period);
    const parts = [...Object.values(of), subject.period, differencesFrom && `differences from ${differencesFrom}`];
    const unsaid = new Set(parts.filter((part) => part && !` ${name} `.includes(` ${part} `)));
    const title = unsaid.size > 0 ? `${name}: ${[...unsaid].join(', ')}` : name;
    const shown = warningsBeside(button);
    const isUnshown = (text: string): boolean => !shown.some((line) => lettersIn(line).includes(lettersIn(text)));
    const notes = aboutNotes({
      title,
      project: display.value.name,
      facts: {
        ...of,
        Period: period ? describePeriod(period) : subject.period,
        'Differences from': differencesFrom,
        ...subject.facts,
        'Made from': madeFromBeside(button),
      },
      series: subject.series ?? seriesUsedBy(model, project.series),
      warnings: [...shown, ...warnings.map(describeWarning).filter(isUnshown)],
    });
    return { title, fileName: fileNameFor(title), notes, differencesFrom, display: display.value };
  };
}
