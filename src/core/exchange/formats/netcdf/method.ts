// Whether a variable holds means, totals or readings, and in what unit.
import type { Sampling } from '../../../base/series.ts';
import { fold, WORDS } from '../cells/words.ts';
import { quote, type Warn } from '../hints.ts';
import { parseUnit } from '../units.ts';
import { numberAttribute, textAttribute, type Dataset, type Variable } from './dataset.ts';
import type { Layout } from './layout.ts';
import { OWN_UNIT } from './own.ts';
import { fromUdunits, toUdunits } from './udunits.ts';

export interface Method {
  readonly sampling?: Sampling;
  /** The convention by which a time with no bounds marks the end of its step. */
  readonly endsBy?: string;
  /** Each value is the total since its forecast began. */
  readonly isRunning?: boolean;
}

/** By the `type` of a variable. Ten more is the same for a climatology. */
const EFTS_TYPES = new Map<number, Method>([
  [1, { sampling: 'reading' }],
  [2, { sampling: 'total', endsBy: 'EFTS' }],
  [3, { sampling: 'mean', endsBy: 'EFTS' }],
  [4, { sampling: 'total', endsBy: 'EFTS', isRunning: true }],
  [5, { sampling: 'reading', endsBy: 'EFTS' }],
]);

/** ECMWF's files, such as those of GloFAS and ERA5, keep GRIB's own account in place of `cell_methods`. */
function methodOfGrib(variable: Variable, warn: Warn): Method {
  const type = textAttribute(variable, 'GRIB_stepType');
  const isOfLastHours = /^mean .* in the last \d+ hours$/i.test(textAttribute(variable, 'long_name'));
  if (type === 'avg' || isOfLastHours) return { sampling: 'mean', endsBy: 'ECMWF' };
  if (type !== 'accum') return {};
  warn(
    `${quote(variable.name)} was read as the total of each step, as in ERA5. In ERA5-Land and in forecasts it is a running total, and would be far too large: the file does not say which.`,
  );
  return { sampling: 'total', endsBy: 'ECMWF' };
}

export function findMethod(dataset: Dataset, { variable, time, lead }: Layout, warn: Warn): Method {
  const isEfts = dataset.attributes.has('STF_convention_version') || variable.attributes.has('type_description');
  const efts = isEfts && EFTS_TYPES.get(numberAttribute(variable, 'type')[0] % 10);
  if (efts) return efts;
  const axes = ['time', time.name, lead?.name, ...time.dimensions.map(({ name }) => name)];
  const clauses = textAttribute(variable, 'cell_methods')
    .slice(0, 500)
    .replace(/\([^)]*\)/g, '');
  const method = [...clauses.matchAll(/((?:\w+: ?)+)(\w+)/g)]
    .findLast(([, names]) => names.split(/: ?/).some((name) => axes.includes(name)))
    ?.at(2);
  if (method === undefined) return methodOfGrib(variable, warn);
  if (/^(point|instantaneous)$/.test(method)) return { sampling: 'reading' };
  const isTotal = /^(sum|accumulat\w+)$/.test(method);
  if (!isTotal && !/^(mean|average)$/.test(method))
    warn(`${quote(variable.name)} holds the ${method.replaceAll('_', ' ')} of each step, and not its mean.`);
  const isFews = ['source', 'history', 'references'].some((name) => /\bFEWS\b/.test(textAttribute(dataset, name)));
  return { sampling: isTotal ? 'total' : 'mean', endsBy: isFews ? 'FEWS' : undefined };
}

/** In a spelling that `parseUnit` knows, where there is one. */
export function findUnit(variable: Variable, { sampling }: Method): string {
  const [units, own] = [textAttribute(variable, 'units'), textAttribute(variable, OWN_UNIT)];
  // Another program may have converted the values since.
  if (own && toUdunits(own) === units) return own;
  const words = [variable.name, textAttribute(variable, 'standard_name'), textAttribute(variable, 'long_name')];
  const says = (pattern: RegExp): boolean => pattern.test(fold(words.join(' ').replaceAll('_', ' ')));
  const isWater = sampling === 'total' || ((says(WORDS.rain) || says(/\b(lwe|runoff)\b/)) && !says(WORDS.level));
  const unit = fromUdunits(units, isWater);
  const { quantity = '', per } = parseUnit(unit) ?? {};
  const isHeld =
    (sampling === 'reading' || (sampling !== 'total' && says(WORDS.stored))) &&
    ![WORDS.rain, WORDS.flowing, WORDS.level, /\bsnowfall\b/].some(says);
  return isHeld && !per && ['depth', 'volume'].includes(quantity) ? `${unit} stored` : unit;
}
