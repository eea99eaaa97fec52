/** What the table of values says of one step. */
import { localDate } from '../../../core/base/notation.ts';
import {
  PROVENANCE,
  showTick,
  tickIndex,
  type Correction,
  type Filled,
  type Mark,
  type Grid,
  type Tick,
} from '../../../core/base/series.ts';
import { isoDate, type TimeZone } from '../../../core/base/time.ts';
import { SUSPECT_LABELS, type Suspect } from '../../../core/numerics/statistics.ts';

export interface MemberValues extends Grid {
  readonly member: number;
  readonly values: Float64Array;
  readonly provenance: Uint8Array;
  readonly filled: readonly Filled[];
  readonly corrected: readonly Correction[];
}

interface Remark {
  readonly badge?: string;
  readonly tone?: 'good' | 'warning' | 'bad';
  readonly note?: string;
}

export function labelStep(step: Grid['step'], tick: Tick, timeZone: TimeZone): string {
  return step === 'month' ? isoDate(tick).slice(0, 7) : showTick({ step }, tick, timeZone);
}

/** The `start` or the `end` of a summary, without the offset. */
export function showBound(iso: string): string {
  return localDate(iso.replace(/T(\d\d:\d\d(:\d\d)?).*/, ' $1'));
}

export function remarkOnStep(
  stored: MemberValues,
  suspects: readonly Suspect[],
  day: Tick,
  show: (value: number) => string,
): Remark {
  const covers = ({ first, last, member = stored.member }: Mark): boolean =>
    member === stored.member && first <= day && day <= last;
  const code: number | undefined = stored.provenance[tickIndex(stored, day)];
  if (code === undefined) return {};
  if (code === PROVENANCE.missing) return { badge: 'Gap' };
  if (code === PROVENANCE.real) {
    const suspect = suspects.find(covers);
    return suspect ? { badge: 'Suspect', tone: 'bad', note: SUSPECT_LABELS[suspect.kind] } : {};
  }
  const [fill, correction] = [stored.filled.find(covers), stored.corrected.find(covers)];
  const history =
    correction && `${correction.reason}; was ${correction.replaced === null ? 'a gap' : show(correction.replaced)}`;
  const note = [fill?.method, history].filter(Boolean).join('. ');
  if (code === PROVENANCE.corrected) return { badge: 'Corrected', tone: 'good', note };
  return { badge: code === PROVENANCE.filled ? 'Filled' : 'Synthetic', tone: 'warning', note };
}
