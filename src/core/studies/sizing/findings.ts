/** What the figures of a sizing mean for the site, in plain words. */
import { InputError } from '../../base/errors.ts';
import { DAYS_PER_YEAR } from '../../base/time.ts';
import {
  formatNumber,
  formatQuantity,
  listInWords,
  plural,
  quotedNames,
  type Quantity,
  type UnitSystem,
} from '../../base/units.ts';
import { headFor, powerAt } from './hydraulics.ts';
import type { Holding, Sizing } from './size.ts';

export type StepId = 'flows' | 'storage' | 'curve' | 'head' | 'outlets';

export interface Finding {
  readonly id: string;
  readonly step: StepId;
  /** No dam anywhere meets what is `impossible`, so its figures mean nothing. */
  readonly severity: 'impossible' | 'warning' | 'note';
  readonly message: string;
}

type Show = (value: number, quantity: Quantity) => string;

/** Round figures, a little above the highest dam and the greatest head yet built. */
const HIGHEST_DAM = 340;
const GREATEST_HEAD = 2000;
const SHORT_RECORD_YEARS = 10;
/** A steady flow must not count as above its own mean for rounding's sake. */
const ROUNDING = 1 + 1e-9;

function* aboutTheYield({ record, percentiles, yield: steadyFlow }: Sizing, show: Show): Generator<Finding> {
  const [flow, mean] = [show(steadyFlow, 'flow'), show(record.meanFlow, 'flow')];
  const about = { step: 'flows', severity: 'impossible' } as const;
  if (steadyFlow <= 0) {
    const first = percentiles.findIndex((value) => value > 0);
    const advice =
      first < 0
        ? 'The river never flows.'
        : `The river flows only from percentile ${first}, and its mean inflow is ${mean}. Choose a higher percentile, or give the yield as a flow.`;
    yield { ...about, id: 'no-yield', message: `The yield is ${flow}, and no head makes power from that. ${advice}` };
  } else if (steadyFlow > record.meanFlow * ROUNDING) {
    const highest = percentiles.findLastIndex((value) => value <= record.meanFlow);
    const message = `The yield, ${flow}, is above the mean inflow, ${mean}. A reservoir only moves water in time, so none could keep it up: any would empty in the end. Choose a yield below the mean, which is percentile ${Math.max(highest, 0)} or less.`;
    yield { ...about, id: 'yield-above-mean', message };
  }
}

function* aboutTheRecord({ record, site, storage, cyclicStorage }: Sizing, show: Show): Generator<Finding> {
  const days = record.last - record.first + 1;
  const note = { step: 'flows', severity: 'note' } as const;
  if (record.synthetic) {
    yield {
      ...note,
      id: 'synthetic',
      message: `“${record.name}” is synthetic. Size a real dam on the river’s record.`,
    };
  }
  if (days < SHORT_RECORD_YEARS * 365) {
    const length = days < 730 ? plural(days, 'day') : `${formatNumber(days / DAYS_PER_YEAR, 2)} years`;
    const message = `The record covers only ${length}. A longer one is likely to hold a worse drought, and to need more storage.`;
    yield { ...note, id: 'short-record', severity: 'warning', message };
  }
  if (site.otherInflows.length > 0) {
    const message = `${site.reservoir} also takes water from ${listInWords(site.otherInflows)}, which this sizing leaves out. To count it, size on a derived series that adds up the flows.`;
    yield { ...note, id: 'other-inflows', severity: 'warning', message };
  }
  if (site.scaledBy !== undefined) {
    const message = `The inflow ${site.scaledBy} scales “${record.name}”, or works its flow out from it. This sizing takes the series as it is, and the alternatives run on the inflow’s flow.`;
    yield { ...note, id: 'scaled-inflow', severity: 'warning', message };
  }
  if (site.runInstead.length > 0) {
    const message = `No inflow that reaches ${site.reservoir} reads “${record.name}”. An alternative would be sized on it, but run on the flow of ${listInWords(site.runInstead)}.`;
    yield { ...note, id: 'unread-series', severity: 'warning', message };
  }
  if (site.dated.length > 0) {
    const message = `This sizing leaves out the dates of service and the raisings of ${quotedNames(site.dated)}. The alternatives keep to them when they are run, so a raising replaces an alternative’s own full level from its date.`;
    yield { ...note, id: 'dates-of-service', severity: 'warning', message };
  }
  if (site.isOutsideNetwork) {
    const message = `No inflow of the network reads “${record.name}”, so this sizing knows nothing of the project’s valley, and cannot become an alternative. Make it the flow of an inflow, or choose the reservoir that it feeds (--reservoir).`;
    yield { ...note, id: 'outside-network', severity: 'warning', message };
  }
  if (record.filledDays > 0) {
    const message = `The record has ${plural(record.filledDays, 'day')} filled in. Filled flows are smoother than real ones, and may hide a drought.`;
    yield { ...note, id: 'filled', message };
  }
  if (record.step === 'month') {
    const message =
      'Monthly means hide dry spells and flood peaks, so daily flows would need more storage and outlets.';
    yield { ...note, id: 'monthly', message };
  }
  if (cyclicStorage > 1.001 * storage) {
    const message = `The record ends with the lake drawn down. If its first years followed its last, the storage would have to be ${show(cyclicStorage, 'volume')}.`;
    yield { id: 'open-drought', step: 'storage', severity: 'warning', message };
  }
}

function* aboutTheStorage(sizing: Sizing, show: Show): Generator<Finding> {
  const { storage, highestDam, damForHead, site, head } = sizing;
  const needed = show(storage, 'volume');
  const gives = (dam: Holding): string =>
    `holds ${show(dam.storage, 'volume')}. That gives a yield of ${show(dam.yield, 'flow')} without fail, or ${show(sizing.yield, 'flow')} for ${show(Math.floor(dam.reliability * 1000) / 1000, 'fraction')} of the time.`;
  if (highestDam && storage > highestDam.storage) {
    const message = `The storage of ${needed} does not fit this valley. Filled to ${show(highestDam.fullLevel, 'level')}, the highest level that it allows, the site ${gives(highestDam)}`;
    yield { id: 'storage-beyond-site', step: 'curve', severity: 'warning', message };
  }
  if (damForHead && storage > damForHead.storage) {
    const message = `A dam just high enough for the head, full at ${show(damForHead.fullLevel, 'level')}, ${gives(damForHead)}`;
    yield { id: 'storage-beyond-dam', step: 'curve', severity: highestDam ? 'note' : 'warning', message };
  }
  if (!site.table && storage > 0) {
    const message = `Whether the valley can hold ${needed} is not known. Within a depth of ${show(head, 'level')}, the lake would need a mean area of ${show(storage / head, 'area')}. Give the lake’s area and the valley’s height to check.`;
    yield { id: 'site-unknown', step: 'curve', severity: 'note', message };
  }
}

function* aboutTheValley({ site, request }: Sizing, show: Show): Generator<Finding> {
  const { tableTop, damsAboveValley, reservoir, highestFullLevel } = site;
  if (tableTop === undefined) return;
  const top = show(tableTop, 'level');
  if (damsAboveValley.length > 0) {
    const message = `The valley now ends at ${top}, below the dam of ${quotedNames(damsAboveValley)}. A dam that was added earlier keeps its height: lower it, or remove it.`;
    yield { id: 'dam-above-valley', step: 'head', severity: 'warning', message };
  }
  const crest = highestFullLevel + request.freeboard;
  if (crest > tableTop + 1e-6) {
    const message = `The table of ${reservoir} ends at ${top}, and a crest may reach ${show(crest, 'level')}. Between the two, its last slope is extended.`;
    yield {
      id: 'valley-beyond-table',
      step: 'curve',
      severity: highestFullLevel > tableTop ? 'warning' : 'note',
      message,
    };
  }
}

function* aboutTheHead({ head, site, request, record, yield: steadyFlow }: Sizing, show: Show): Generator<Finding> {
  const { power, efficiency } = request;
  const most = site.highestFullLevel - site.tailwater;
  const needs = `${show(power, 'power')} from ${show(steadyFlow, 'flow')} needs a head of ${show(head, 'level')}`;
  const within = (limit: number): string => {
    const flow = headFor(power, limit, efficiency);
    const other =
      flow > record.meanFlow
        ? `Even the whole mean inflow would give only ${show(powerAt(record.meanFlow, limit, efficiency), 'power')}: lower the target.`
        : `Lower the target, or raise the yield to ${show(flow, 'flow')}.`;
    return `At ${show(limit, 'level')} the yield gives ${show(powerAt(steadyFlow, limit, efficiency), 'power')}. ${other}`;
  };
  if (head > GREATEST_HEAD) {
    const message = `No head can meet this target: ${needs}, more than any plant has. ${within(Math.min(most, GREATEST_HEAD))}`;
    yield { id: 'head-impossible', step: 'head', severity: 'impossible', message };
  } else if (head > most) {
    const message = `No head at this site can meet the target: ${needs}, and the valley allows ${show(most, 'level')}. ${within(most)}`;
    yield { id: 'head-beyond-site', step: 'head', severity: 'warning', message };
  } else if (head > HIGHEST_DAM && most === Infinity) {
    const message = `No dam alone can meet this target: ${needs}, higher than any dam. It would take a tunnel to a plant far below. ${within(HIGHEST_DAM)}`;
    yield { id: 'head-beyond-dams', step: 'head', severity: 'warning', message };
  }
}

function* aboutTheOutlets({ floodFlow, yield: steadyFlow, mostOutlets }: Sizing, show: Show): Generator<Finding> {
  if (floodFlow < steadyFlow) {
    const message = `The flood flow, ${show(floodFlow, 'flow')}, is below the yield. Choose a higher flood percentile.`;
    yield { id: 'flood-below-yield', step: 'outlets', severity: 'warning', message };
  } else if (mostOutlets < 1 || mostOutlets > 50) {
    const message = `Outlets of this size do not suit this river. Choose ${mostOutlets < 1 ? 'smaller' : 'larger'} ones.`;
    yield { id: 'outlet-size', step: 'outlets', severity: 'note', message };
  }
}

/** Where something is impossible, that alone. */
export function reviewSizing(sizing: Sizing, units: UnitSystem): Finding[] {
  const show: Show = (value, quantity) => formatQuantity(value, quantity, units);
  const all = [aboutTheYield, aboutTheRecord, aboutTheStorage, aboutTheValley, aboutTheHead, aboutTheOutlets].flatMap(
    (about) => [...about(sizing, show)],
  );
  const impossible = all.find(({ severity }) => severity === 'impossible');
  return impossible ? [impossible] : all;
}

export function refuseImpossible(findings: readonly Finding[]): void {
  const impossible = findings.find(({ severity }) => severity === 'impossible');
  if (impossible) throw new InputError(impossible.message);
}

export function warningsAmong(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ id, severity, message }) => (severity === 'warning' || id === 'synthetic' ? message : []));
}
