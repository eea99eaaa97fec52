/** What is wrong with a diversion's intake or licence. */
import type { Diversion } from '../../schema/elements/index.ts';
import { describeLongWindow } from '../../users/licence.ts';
import { findLake } from '../lake.ts';
import type { Place } from '../subjects.ts';
import { within, type Checker } from './context.ts';

function checkIntake({ model, report, show }: Checker, { reservoir, intakeLevel }: Diversion, place: Place): void {
  const lake = findLake(model, reservoir);
  if (!lake || intakeLevel === undefined) return;
  const [at, given] = [within(place, 'draws down to', 'intakeLevel'), show(intakeLevel, 'level')];
  if (intakeLevel < lake.bed) {
    const first = `the first row of the table of “${reservoir}”, ${show(lake.bed, 'level')}`;
    report(at, `${given} is below ${first}. Extend the table down to it.`);
  } else if (intakeLevel > lake.full) {
    report(at, `${given} is above the full level of “${reservoir}”, so the intake is dry but in a flood.`, true);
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
