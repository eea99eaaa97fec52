import { cutsOfHours, hoursTest, meanOverSteps } from '../../../base/time.ts';
import { field } from '../../schema/fields.ts';
import { defineRule } from '../definition.ts';
import { directPeaking, PEAKING_METHOD, peakingFields } from '../peaking.ts';

export const peakByTimetable = defineRule({
  kind: 'peak-by-timetable',
  title: 'Peaking by timetable',
  group: 'Power',
  help: 'Spreads each day’s water over the hours of a timetable. What they cannot take flows evenly in the day’s other hours.',
  method: `The best hours are those of the timetable. ${PEAKING_METHOD}`,
  needs: 'plant',
  belongsLast: true,
  fields: { ...peakingFields, hours: field.hours('Peak hours') },
  sentence: 'Release a daily mean of {flow}, peaking {hours}.',
  role: 'strategy',
  create: ({ flow }) => ({ flow, hours: [{ from: '07:00', to: '21:00' }] }),
  direct(rule, pool, scope) {
    const tests = rule.hours.map(hoursTest);
    return directPeaking(rule, pool, scope, (steps) => [
      meanOverSteps(steps, (day, minute) => Number(tests.some((test) => test(day, minute))), cutsOfHours(rule.hours)),
    ]);
  },
});
