/** What a run's user must know of dates of service, before reading its scores. */
import type { Problem } from '../../base/errors.ts';
import { describeStep, isoDate, lastDayOfStep, type Timeline } from '../../base/time.ts';
import { quotedNames } from '../../base/units.ts';
import { namesUsedBy } from '../model/references.ts';
import { listSubjects, placeOfElement } from '../model/subjects.ts';
import { middleDay, serviceBySteps } from '../physics/service.ts';
import type { Element } from '../schema/elements/index.ts';
import { describeOutOfService, hasServiceDates, serviceDays } from '../schema/service.ts';
import { changesWithDate, damStages } from '../schema/stages.ts';
import type { Prepared } from './prepare.ts';
import { describeTimeFrom } from './watch.ts';

function describeMovedDate(element: Element, timeline: Timeline): string | undefined {
  const dated = element.kind === 'reservoir' ? [element, ...element.outlets, ...damStages(element)] : [element];
  for (const day of dated.map(serviceDays).flatMap(([first, last]) => [first, last + 1])) {
    const step = timeline.days.findIndex((_, at) => timeline.edges[at] < day && day <= lastDayOfStep(timeline, at));
    if (step < 0) continue;
    const taken = day <= middleDay(timeline, step) ? timeline.edges[step] : lastDayOfStep(timeline, step) + 1;
    return `With a step each ${describeStep(timeline.step)}, its change on ${isoDate(day)} takes effect on ${isoDate(taken)}.`;
  }
  return undefined;
}

export function serviceCaveats({ model, period, system: { scope } }: Prepared): Problem[] {
  const { timeline, memory } = scope;
  function describeEmptyStart(element: Element): string | undefined {
    if (element.kind !== 'reservoir' || memory.isResumed) return undefined;
    const day = middleDay(timeline, 0);
    const isDraining =
      day > serviceDays(element)[1] && period.storages.some(({ reservoir }) => reservoir === element.name);
    const absent = describeOutOfService(element, day);
    return absent && !isDraining ? `${absent}, so it starts empty.` : undefined;
  }
  return model.elements.flatMap((element, index) =>
    (changesWithDate(element) ? [describeEmptyStart(element), describeMovedDate(element, timeline)] : []).flatMap(
      (message) => (message ? { ...placeOfElement(element, index), message, warning: true } : []),
    ),
  );
}

/** Scores stay comparable between scenarios by covering the whole run, and so must say what that takes in. */
export function scoresAcrossServiceDates({ model, system: { scope } }: Prepared): Problem[] {
  const { timeline } = scope;
  const dated = model.elements.filter(hasServiceDates);
  const objectives = dated.length > 0 ? listSubjects(model).filter(({ path }) => path[0] === 'objectives') : [];
  return dated.flatMap((element) => {
    const { name } = element;
    const service = serviceBySteps(timeline, element);
    const days = timeline.days.reduce((total, length, step) => total + length * (1 - service[step]), 0);
    const names = objectives.flatMap((subject) => {
      const used = namesUsedBy([subject], model.parameters, 'element');
      return used.size === 0 || used.has(name) ? String(subject.owner.name) : [];
    });
    if (days === 0 || names.length === 0) return [];
    const where = `${names.length > 1 ? 'Objectives' : 'Objective'} ${quotedNames(names)}`;
    const when = describeTimeFrom(timeline, service.indexOf(0), days);
    return {
      where,
      message: `The score is of the whole run, though “${name}” is out of service ${when}.`,
      warning: true,
    };
  });
}
