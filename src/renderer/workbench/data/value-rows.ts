/** What the table of values says of one step. */
import {
  PROVENANCE,
  stepIndex,
  type Correction,
  type Filled,
  type Mark,
  type Series,
} from '../../../core/base/series.ts';
import { isoDate, type Day } from '../../../core/base/time.ts';
import { SUSPECT_LABELS, type Suspect } from '../../../core/numerics/statistics.ts';

export interface MemberValues extends Pick<Series, 'step' | 'start'> {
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

export function labelStep(step: Series['step'], day: Day): string {
  return step === 'day' ? isoDate(day) : isoDate(day).slice(0, 7);
}

export function remarkOnStep(
  stored: MemberValues,
  suspects: readonly Suspect[],
  day: Day,
  show: (value: number) => string,
): Remark {
  const covers = ({ first, last, member = stored.member }: Mark): boolean =>
    member === stored.member && first <= day && day <= last;
  const code: number | undefined = stored.provenance[stepIndex(stored, day)];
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
