/** A routed flood says what it was, at which step it ran, and how it found the system. */
import { describeDuration, describeInstant, stepLengths, type Step } from '../../../base/time.ts';
import { formatNumber, formatQuantity, listInWords } from '../../../base/units.ts';
import { describeOutage, floodSize, floodStart, isSettled, type SettledStep } from '../../../engine/floods.ts';
import type { Flood, Model } from '../../../engine/model.ts';
import type { LakeResult } from './result.ts';

const inWords = (step: Step): string => (step.unit === 'month' ? 'a month' : describeDuration(stepLengths(step)[0]));

export function describeFlood(flood: Flood, model: Model): string {
  const { peak, volume, hours } = floodSize(flood);
  const size = `peaks at ${formatQuantity(peak, 'flow', model.units)} and brings ${formatQuantity(volume, 'volume', model.units)}`;
  const scale = flood.scale === 1 ? '' : `, multiplied by ${formatNumber(flood.scale)},`;
  const when = `in ${describeDuration(hours / 24)} from ${describeInstant(floodStart(flood, model), model.timeZone)}`;
  const runOn = flood.runOn > 0 ? ` Its last flow then holds for ${describeDuration(flood.runOn)}.` : '';
  return `The flood${scale} ${size} ${when}.${runOn}${flood.source && ` Source: ${flood.source}.`}`;
}

/** A warning, unless a shorter step has borne the step out. */
export function describeSettling(
  { step, check }: SettledStep,
  { units }: Model,
): { text: string; isDoubtful: boolean } {
  const routed = `It is routed at a step of ${inWords(step)}.`;
  if (!check)
    return { text: `${routed} No shorter step can be run to check that.`, isDoubtful: inWords(step) !== '1 minute' };
  const level = formatQuantity(Number(check.levelChange.toFixed(5)), 'level', units, 2);
  const flow = formatQuantity(Number(check.flowChange.toFixed(5)), 'fraction', units, 2);
  const changes = `the peak levels by at most ${level}, and the peak flows by at most ${flow}`;
  if (inWords(check.shorter) === inWords(step))
    return {
      text: `${routed} That is the shortest that can be run, and the last shortening still changed ${changes}.`,
      isDoubtful: true,
    };
  const isDoubtful = !isSettled(check);
  return {
    text: `${routed} One of ${inWords(check.shorter)} changes ${changes}.${isDoubtful ? ' Use a shorter step.' : ''}`,
    isDoubtful,
  };
}

export function describeStartingState(flood: Flood, lakes: readonly LakeResult[], { units }: Model): string[] {
  const usual = lakes
    .filter((lake) => !flood.levels.some(({ reservoir }) => reservoir === lake.reservoir))
    .map(({ reservoir, startLevel }) => `${reservoir} at ${formatQuantity(startLevel, 'level', units)}`);
  return [
    ...(usual.length > 0
      ? [`Where the flood gives no starting level, the project’s own holds: ${listInWords(usual)}.`]
      : []),
    ...(flood.outages.length > 0
      ? [`Out of service throughout: ${listInWords(flood.outages.map(describeOutage))}.`]
      : []),
  ];
}
