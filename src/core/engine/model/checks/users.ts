/** What is wrong with a diversion's intake or licence. */
import type { Diversion } from '../../schema/elements/index.ts';
import { describeLongWindow } from '../../users/licence.ts';
import type { Place } from '../subjects.ts';
import { within, type Checker } from './context.ts';

function checkIntake({ network, report, show }: Checker, { reservoir, intakeLevel }: Diversion, place: Place): void {
  const lake = network.find(reservoir);
  if (lake?.kind !== 'reservoir' || intakeLevel === undefined || lake.table.length < 2) return;
  const [bedLevel, topLevel] = [lake.table[0][0], lake.table[lake.table.length - 1][0]];
  const fullLevel = typeof lake.fullLevel === 'number' ? lake.fullLevel : topLevel;
  const [at, given] = [within(place, 'draws down to', 'intakeLevel'), show(intakeLevel, 'level')];
  if (intakeLevel < bedLevel) {
    const first = `the first row of the table of “${lake.name}”, ${show(bedLevel, 'level')}`;
    report(at, `${given} is below ${first}. Extend the table down to it.`);
  } else if (intakeLevel > fullLevel) {
    report(at, `${given} is above the full level of “${lake.name}”, so the intake is dry but in a flood.`, true);
  }
}

function checkLicence({ model, report, show, rangeOf }: Checker, user: Diversion, place: Place): void {
  const { licence, licenceWindow, licenceUsed = 0 } = user;
  if (licence === undefined) return;
  const refusal = licenceWindow === undefined ? undefined : describeLongWindow(licenceWindow, model.step);
  if (refusal) report(within(place, 'over any span of', 'licenceWindow'), refusal);
  const most = rangeOf(licence)?.[1] ?? Infinity;
  if (licenceUsed > most) {
    const message = `${show(licenceUsed, 'volume')} is more than the licence, ${show(most, 'volume')}.`;
    report(within(place, 'used before the start', 'licenceUsed'), message, true);
  }
}

export function checkUser(checker: Checker, user: Diversion, place: Place): void {
  checkIntake(checker, user, place);
  checkLicence(checker, user, place);
}
