/** Asks each flow's sources in turn, and makes one ensemble of their answers. */
import { InputError } from '../../base/errors.ts';
import type { Series } from '../../base/series.ts';
import type { Day } from '../../base/time.ts';
import { listInWords } from '../../base/units.ts';
import type { Caveat } from '../catchments/caveats.ts';
import { changesAnything, describeAdjustment, listAdjustments, withAdjustments } from './adjustments.ts';
import { assemble, type Supply } from './assembly.ts';
import { describeOrigins, isScalable, reduceMembers, withSpread, type Ensemble } from './ensemble.ts';
import { joinParts } from './joining.ts';
import { recordOnMorning } from './known.ts';
import { SOURCES, type PredictionOptions, type SourceKind } from './options.ts';
import { gatherParts } from './parts.ts';
import {
  STAND_INS,
  type ForecastInputs,
  type OpenedSource,
  type OpenSource,
  type Question,
  type Source,
} from './source.ts';
import { catchmentSource } from './sources/catchment.ts';
import { historySource } from './sources/history.ts';
import { importedSource } from './sources/imported.ts';
import { learnedSource } from './sources/learned.ts';
import { persistenceSource } from './sources/persistence.ts';
import { recordSource, scheduleSource } from './sources/record.ts';
import { syntheticSource } from './sources/synthetic.ts';

const OPENERS: Record<SourceKind, OpenSource> = {
  imported: importedSource,
  catchment: catchmentSource,
  learned: learnedSource,
  history: historySource,
  persistence: persistenceSource,
  synthetic: syntheticSource,
  record: recordSource,
  schedule: scheduleSource,
};

type Choice = PredictionOptions['source'];

/** The choices that are no one source. */
const ORDERS = {
  best: ['imported', 'catchment'],
  joined: ['imported', 'learned', 'catchment', 'history', 'persistence'],
} satisfies Partial<Record<Choice, SourceKind[]>>;
const isOrder = (choice: Choice): choice is keyof typeof ORDERS => choice in ORDERS;

/** The sources that a flow has for a choice, in the order to ask them. Earlier years refuse no morning. */
export function openSources(flow: Series, inputs: ForecastInputs, choice: Choice): OpenedSource[] {
  const wanted: SourceKind[] = isOrder(choice) ? ORDERS[choice] : [choice];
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
  question.caveats.push(...answer(STAND_INS[standIn.origin.source] ?? 'its earlier years'));
  return standIn;
}

function askSources(flows: readonly Series[], sources: readonly OpenedSource[][], question: Question): Ensemble {
  if (question.source === 'joined') {
    const asked = { ...question, caveats: [...question.caveats] };
    const gathered = flows.map((flow, index) => gatherParts(flow, sources[index], asked));
    // Where nothing answers for a flow, assembling its first answer says why.
    if (gathered.every(({ parts, yearly }) => yearly ?? parts.length > 0)) return joinParts(gathered, asked);
  }
  const supplies = flows.map((flow, index) => ({ flow, ...firstAnswer(sources[index], question) }));
  return assemble(supplies, question.first, question.last, question.caveats);
}

/** Refuses a source that no flow has. Where only some lack it, says so. */
function checkChoice(choice: Choice, flows: readonly Series[], sources: readonly OpenedSource[][]): Caveat[] {
  if (isOrder(choice)) return [];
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
  const opened = new Map<Choice, OpenedSource[][]>();
  return (first, last, options) => {
    const { source: choice, spread, members = Infinity } = options;
    const sources = opened.get(choice) ?? flows.map((flow) => openSources(flow, inputs, choice));
    opened.set(choice, sources);
    const record = recordOnMorning(inputs.series, first, inputs.settings);
    const question: Question = { ...options, first, last, record, caveats: checkChoice(choice, flows, sources) };
    const [whole, adjustments] = [askSources(flows, sources, question), listAdjustments(options)];
    const unscaled = whole.flows.filter((flow) => !isScalable(flow) && (adjustments.length > 0 || spread !== 1));
    const caveats = [
      ...warnOfForesight(whole),
      ...(options.adjustments ?? [])
        .filter(changesAnything)
        .map(describeAdjustment)
        .map((text) => ({ topic: text, text })),
      ...whole.caveats,
      ...record.caveats,
      ...unscaled.map(({ series: name }) => ({
        topic: `unscaled ${name}`,
        text: `The bias and the spread are not applied to “${name}”.`,
      })),
    ];
    const adjusted = withAdjustments(withSpread({ ...whole, caveats }, spread), adjustments, flows, record);
    return reduceMembers(adjusted, members);
  };
}
