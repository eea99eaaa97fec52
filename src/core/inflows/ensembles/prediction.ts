/** Asks each flow's sources in turn, and makes one ensemble of their answers. */
import { InputError } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import type { Caveat } from '../catchments/caveats.ts';
import { assemble, type Supply } from './assembly.ts';
import { describeOrigins, isScalable, reduceMembers, withBias, withSpread, type Ensemble } from './ensemble.ts';
import { recordOnMorning } from './known.ts';
import { SOURCES, type PredictionOptions, type SourceKind } from './options.ts';
import type { ForecastInputs, OpenSource, Question, Source } from './source.ts';
import { catchmentSource } from './sources/catchment.ts';
import { historySource } from './sources/history.ts';
import { importedSource } from './sources/imported.ts';
import { learnedSource } from './sources/learned.ts';
import { recordSource, scheduleSource } from './sources/record.ts';
import { syntheticSource } from './sources/synthetic.ts';

const OPENERS: Record<SourceKind, OpenSource> = {
  imported: importedSource,
  catchment: catchmentSource,
  learned: learnedSource,
  history: historySource,
  synthetic: syntheticSource,
  record: recordSource,
  schedule: scheduleSource,
};

type Choice = PredictionOptions['source'];
type Opened = Source & { readonly kind: SourceKind };

/** The sources that a flow has for a choice, in the order to ask them. The last, earlier years, refuses no morning. */
export function openSources(flow: Series, inputs: ForecastInputs, choice: Choice): Opened[] {
  const wanted: SourceKind[] = choice === 'best' ? ['imported', 'catchment'] : [choice];
  const isScheduled = choice !== 'record' && Boolean(inputs.settings.knownAhead?.length);
  return [...new Set<SourceKind>([...(isScheduled ? ['schedule' as const] : []), ...wanted, 'history'])].flatMap(
    (kind) => {
      const source = OPENERS[kind](flow, inputs);
      return source ? { ...source, kind } : [];
    },
  );
}

function firstAnswer([source, ...others]: readonly Source[], question: Question): Supply {
  const answer = source.answer(question);
  if (typeof answer !== 'function') return answer;
  const standIn = firstAnswer(others, question);
  question.caveats.push(...answer(standIn.origin.source === 'catchment' ? 'its catchment model' : 'its earlier years'));
  return standIn;
}

/** Refuses a source that no flow has. Where only some lack it, says so. */
function checkChoice(choice: Choice, flows: readonly Series[], sources: readonly Opened[][]): Caveat[] {
  if (choice === 'best') return [];
  const { needs } = SOURCES[choice];
  const lacking = flows.filter((_, index) => !sources[index].some(({ kind }) => kind === choice));
  if (!needs || lacking.length === 0) return [];
  const lack = `There is no ${needs.what} of ${listInWords(
    lacking.map(({ name }) => `“${name}”`),
    'or',
  )}`;
  if (lacking.length === flows.length) throw new InputError(`${lack}. ${needs.advice}`);
  return [{ topic: 'no such source', text: `${lack}, so earlier years stand in.` }];
}

/** For long work, which should not begin with a source that no flow has. */
export function requireSource(inputs: ForecastInputs, flows: readonly Series[], choice: Choice): void {
  checkChoice(
    choice,
    flows,
    flows.map((flow) => openSources(flow, inputs, choice)),
  );
}

function warnOfForesight({ flows }: Ensemble): Caveat[] {
  const foreseen = flows.filter(({ source }) => SOURCES[source].readsFuture);
  const text = `The inflows are from ${describeOrigins(foreseen)}. No forecast could have known them: use this for study, and not to operate.`;
  return foreseen.length > 0 ? [{ topic: 'reads the future', text }] : [];
}

/** The ensemble may end before `last`, where an issued forecast or the record does. */
export type Predictor = (first: Day, last: Day, options: PredictionOptions) => Ensemble;

export function createPredictor(inputs: ForecastInputs, flows: readonly Series[]): Predictor {
  // A source keeps what later mornings can use, such as a catchment's state.
  const opened = new Map<Choice, Opened[][]>();
  return (first, last, options) => {
    const { source: choice, spread, bias, members = Infinity } = options;
    const sources = opened.get(choice) ?? flows.map((flow) => openSources(flow, inputs, choice));
    opened.set(choice, sources);
    const record = recordOnMorning(inputs.series, first, inputs.settings);
    const question: Question = { ...options, first, record, caveats: checkChoice(choice, flows, sources) };
    const supplies = flows.map((flow, index) => ({ flow, ...firstAnswer(sources[index], question) }));
    const whole = assemble(supplies, first, last, question.caveats);
    const unscaled = whole.flows.filter((flow) => !isScalable(flow) && (bias !== 1 || spread !== 1));
    const caveats = [
      ...warnOfForesight(whole),
      ...whole.caveats,
      ...record.caveats,
      ...unscaled.map(({ series: name }) => ({
        topic: `unscaled ${name}`,
        text: `The bias and the spread are not applied to “${name}”.`,
      })),
    ];
    return reduceMembers(withBias(withSpread({ ...whole, caveats }, spread), bias), members);
  };
}
