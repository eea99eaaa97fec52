// The units that a file leaves out or states wrongly, from the factor between its storage's changes and its flows.
import { extent } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { DAY_VOLUME, formatNumber, listInWords, quoted } from '../../base/units.ts';
import type { Agreement } from '../../inflows/balance.ts';
import type { Warn } from '../formats/hints.ts';
import { requireUnit } from '../formats/units.ts';
import { FLOW_ROLES, gatherEvidence, type Casting, type Evidence } from './guess-roles.ts';
import { canPlay } from './headings.ts';
import { isUsUnit, type Source, type Sources } from './sources.ts';

/** The likeliest first: the balance cannot tell hm³ and hm³ a day from acre-feet and acre-feet a day. */
const STORAGE_UNITS = ['hm³', 'acre-ft', '1000 m³', 'm³', 'TAF', 'km³', 'Mcft', 'TMC'];
const RATE_UNITS = ['m³/s', 'cfs', 'l/s', 'kcfs'];
/** More than any reservoir holds, in hm³. */
const LARGEST_STORAGE = 250_000;
/** The nearest two factors that different units give are 23 % apart. */
const FACTOR_TOLERANCE = 1.11;
/** With more left unexplained, the factor is too uncertain to name a unit by. */
const TELLING_MISFIT = 0.6;
/** Short of this, a factor may come from a gauge that reads high, or from a gauged inflow that is part of the whole. */
const WRONG_FACTOR = 1.8;

interface UnitPair {
  readonly storage: string;
  readonly flow: string;
}

function perStep(volume: string, stepDays: number): string {
  return `${volume}/${stepDays === 1 ? 'day' : 'step'}`;
}

/** In m³/s. */
function flowFactor(unit: string, stepDays: number): number {
  const { factor, quantity } = requireUnit(unit);
  return quantity === 'flow' ? factor : factor / (DAY_VOLUME * stepDays);
}

/** The pairs of units under which the balance closes. A side that is `stated` is already converted, and stays. */
function closingPairs(factor: number, stated: Partial<UnitPair>, stepDays: number, greatest: number): UnitPair[] {
  const pairs = (stated.storage ? [stated.storage] : STORAGE_UNITS).flatMap((storage) => {
    const amounts = stated.storage ? STORAGE_UNITS : [storage];
    const flows = stated.flow ? [stated.flow] : [...RATE_UNITS, ...amounts.map((amount) => perStep(amount, stepDays))];
    return flows.map((flow) => ({ storage, flow }));
  });
  return pairs.filter(({ storage, flow }) => {
    const volume = stated.storage ? 1 : requireUnit(storage).factor;
    const left = (factor * volume) / (stated.flow ? 1 : flowFactor(flow, stepDays));
    return Math.max(left, 1 / left) < FACTOR_TOLERANCE && greatest * volume < LARGEST_STORAGE;
  });
}

function describeMends(factor: number, stated: UnitPair, stepDays: number): string {
  const asStorage = closingPairs(factor / requireUnit(stated.storage).factor, { flow: stated.flow }, stepDays, 0);
  const asFlow = closingPairs(factor * flowFactor(stated.flow, stepDays), { storage: stated.storage }, stepDays, 0);
  const mends = [
    ...asStorage.slice(0, 1).map(({ storage }) => `the storage were in ${storage}, not ${stated.storage}`),
    ...asFlow.slice(0, 1).map(({ flow }) => `the flows were in ${flow}, not ${stated.flow}`),
  ];
  return mends.length > 0 ? ` The balance would close if ${listInWords(mends, 'or if')}.` : '';
}

/** Refuses a balance that closes only at a large factor, and warns of a small one. */
export function judgeFactor({ factor, misfit }: Agreement, advise: () => string, warn: Warn): void {
  const size = Math.max(factor, 1 / factor);
  if (!(misfit < TELLING_MISFIT && size > FACTOR_TOLERANCE)) return;
  const finding = `The storage changes ${formatNumber(size, 3)} times ${factor > 1 ? 'more' : 'less'} than the flows explain`;
  if (size > WRONG_FACTOR)
    throw new InputError(`${finding}, so a unit is wrong.${advise()} Correct the unit (--unit).`);
  warn(`${finding}.${advise()} Check the units (--unit).`);
}

/** Agencies that give their flows as rates often give evaporation as a volume, in the unit of the storage. */
function evaporatesInVolumes(evidence: Evidence, casting: Casting, pair: UnitPair, stepDays: number): boolean {
  const scale = flowFactor(perStep(pair.storage, stepDays), stepDays) / flowFactor(pair.flow, stepDays);
  const evaporation = casting.evaporation.map((source): Source => ({
    ...source,
    read: () => ({ ...source.read(), members: [source.read().members[0].map((value) => value * scale)] }),
  }));
  return evidence.agreement({ ...casting, evaporation }).misfit < 0.8 * evidence.agreement(casting).misfit;
}

/** A unit for each source of the casting that states none. Each is said in a warning. */
export function inferUnits(sources: Sources, casting: Casting, warn: Warn): Map<Source, string> {
  const units = new Map<Source, string>();
  function give(some: readonly Source[], unit: string, reason: string): void {
    const bare = some.filter((source) => !source.unit && !units.has(source));
    for (const source of bare) units.set(source, unit);
    const [has, was] = bare.length > 1 ? ['have', 'were'] : ['has', 'was'];
    if (bare.length > 0) warn(`${quoted(bare)} ${has} no unit, and ${was} taken to be in ${unit}${reason} (--unit).`);
  }
  const flows = FLOW_ROLES.flatMap((role) => casting[role]).filter((source) => canPlay(source, 'release'));
  const storage = casting.storage.at(0);
  const stated = { storage: storage?.unit, flow: flows.find(({ unit }) => unit)?.unit };
  const isMixed = stated.flow !== undefined && flows.some(({ unit }) => !unit);
  if (stated.flow) give(flows, stated.flow, ', like the other flows');

  if (storage && storage.unit !== '%' && casting.inflow.length > 0 && casting.release.length > 0 && !isMixed) {
    const evidence = gatherEvidence(sources, storage);
    const agreement = evidence.agreement(casting);
    const { stepDays } = casting.release[0];
    const both = stated.storage && stated.flow ? { storage: stated.storage, flow: stated.flow } : undefined;
    if (both) judgeFactor(agreement, () => describeMends(agreement.factor, both, stepDays), warn);
    else if (agreement.misfit < TELLING_MISFIT) {
      const [pair, ...others] = closingPairs(agreement.factor, stated, stepDays, extent(storage.read().members[0])[1]);
      if (!pair)
        throw new InputError(
          `No usual units make the balance of ${quoted([storage, ...flows])} close. Give their units (--unit).`,
        );
      if (!stated.flow && evaporatesInVolumes(evidence, casting, pair, stepDays))
        give(casting.evaporation, perStep(pair.storage, stepDays), ', by which the balance closes');
      give(flows, pair.flow, ', by which the balance closes');
      const doubt = others.length > 0 ? `. The balance closes in ${others[0].storage} and ${others[0].flow} too` : '';
      give([storage], pair.storage, doubt || ', by which the balance closes');
    }
  }
  const isUs = sources.units === 'us' || [...units.values()].some(isUsUnit);
  const unchecked = '. Nothing in the record confirms that';
  give(flows, isUs ? 'cfs' : 'm³/s', unchecked);
  give(casting.storage, isUs ? 'acre-ft' : 'hm³', unchecked);
  give(casting.level, isUs ? 'ft' : 'm', unchecked);
  give(casting.power, 'MW', unchecked);
  return units;
}
