/** The project's record on a timeline, with what of it was measured. */
import { findByName, inDays, PROVENANCE, provenanceByStep, stepIndex } from '../../../base/series.ts';
import { civilDate, lastDayOfStep, type Timeline } from '../../../base/time.ts';
import { variableOf, type Contents, type Variable } from '../../../engine/model.ts';
import { recordedValues } from '../../../engine/runs.ts';
import { createSeriesReader, named } from '../../../engine/simulation.ts';

/** By step. A value that is there and was not measured has been bridged. */
export interface Recorded {
  readonly values: Float64Array;
  readonly isMeasured: readonly boolean[];
}

export interface RecordReader {
  variable(element: string, variable: Variable): Recorded | undefined;
  series(name: string): Recorded | undefined;
}

const COUNTERPARTS: Partial<Record<Variable, Variable>> = { level: 'storage', storage: 'level' };

export function createRecordReader({ model, series }: Contents, timeline: Timeline): RecordReader {
  const reader = createSeriesReader(series, model.derivedSeries, timeline);

  /** Whether the stored series behind a name were measured on the last day of each step. */
  function measuredSteps(name: string, within: readonly string[] = []): boolean[] {
    const steps = Array.from(timeline.days, (_, step) => step);
    const stored = findByName(series, name);
    if (!stored) {
      const terms = within.includes(name) ? [] : (model.derivedSeries.find((each) => each.name === name)?.terms ?? []);
      const ofTerms = terms.map((term) => measuredSteps(term.series, [...within, name]));
      return steps.map((step) => ofTerms.every((measured) => measured[step]));
    }
    const daily = inDays(stored, model.timeZone);
    const codes = provenanceByStep(daily);
    const measured: number[] = [PROVENANCE.real, PROVENANCE.corrected];
    return steps.map((step) => {
      const code = codes[stepIndex(daily, lastDayOfStep(timeline, step))] as number | undefined;
      // A day of a finer series that is not yet whole has no code, though the steps that it has were measured.
      return code === undefined || code === PROVENANCE.missing || measured.includes(code);
    });
  }

  function withProvenance(values: Float64Array, name: string): Recorded {
    const measured = measuredSteps(name);
    return { values, isMeasured: Array.from(values, (value, step) => !Number.isNaN(value) && measured[step]) };
  }

  return {
    series: (name) => reader.quantityOf(name) && withProvenance(reader.read(named(name), 'allowed')[0], name),
    variable(element, variable) {
      const values = recordedValues(model, reader, variableOf(element, variable), 'allowed');
      if (!values) return undefined;
      const [name = ''] = [variable, COUNTERPARTS[variable]].flatMap(
        (wanted) => model.observations.find(({ of }) => of.element === element && of.variable === wanted)?.series ?? [],
      );
      // A monthly record holds the level at the month's end, and no other.
      const isMonthlyLevel = variable in COUNTERPARTS && findByName(series, name)?.step === 'month';
      const endsAMonth = (step: number): boolean =>
        civilDate(timeline.edges[step + 1]).day === 1 && timeline.edges[step + 1] > timeline.edges[step];
      return withProvenance(
        isMonthlyLevel ? values.map((value, step) => (endsAMonth(step) ? value : NaN)) : values,
        name,
      );
    },
  };
}
