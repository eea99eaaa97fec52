import { Command, InvalidArgumentError, Option } from 'commander';
import { isoTime } from '../../../core/base/time.ts';
import type { Quantity } from '../../../core/base/units.ts';
import { endingsFor, formatFor } from '../../terminal/formats.ts';
import {
  countStarts,
  describeGap,
  END_VALUES,
  incomeTable,
  MOST_HOURS,
  SCHEDULE_STEPS,
  scheduleTable,
  withWaterLeft,
  type ScheduleCourse,
  type Pin,
  type Schedule,
  type ScheduleRequest,
} from '../../../core/studies/operation/index.ts';
import { writeTableFile } from '../../terminal/about.ts';
import { action } from '../../terminal/action.ts';
import { pairs } from '../../terminal/data-options.ts';
import { between, dateOrTime, quantityOption, wholeNumber } from '../../terminal/options.ts';

type Named = readonly (readonly [name: string, value: number])[];

interface Options
  extends
    Pick<ScheduleRequest, 'from'>,
    Partial<Pick<ScheduleRequest, 'hours' | 'step' | 'price' | 'load' | 'endValue' | 'timeLimit' | 'gap'>>,
    Partial<Record<'level' | 'storage' | 'endLevel' | 'endStorage' | 'lastRelease', Named>> {
  readonly pin?: Pin[];
  readonly out?: string;
}

function named(quantity: Quantity): (text: string, earlier?: Named) => Named {
  return (text, earlier = []) => {
    if (!/.=./.test(text)) throw new InvalidArgumentError('Expected a name, then =, then a number.');
    const [[name, value]] = pairs(text);
    return [...earlier, [name, quantityOption(quantity)(value)]];
  };
}

function pin(text: string, earlier: readonly Pin[] = []): Pin[] {
  const [[where, power]] = named('power')(text);
  const at = where.lastIndexOf('@');
  if (at < 1) throw new InvalidArgumentError('Expected PLANT@TIME=POWER, such as "Plant@2024-03-01T14:00=40".');
  return [...earlier, { element: where.slice(0, at).trim(), time: dateOrTime(where.slice(at + 1).trim()), power }];
}

const lakeStates = (levels: Named = [], storages: Named = []): ScheduleRequest['starts'] => [
  ...levels.map(([reservoir, level]) => ({ reservoir, level })),
  ...storages.map(([reservoir, storage]) => ({ reservoir, storage })),
];

function totals(course: ScheduleCourse): object {
  const { income, pumpingCost, startCosts, waterGain, lakes } = course;
  return {
    income,
    starts: countStarts(course),
    startCosts,
    pumpingCost,
    waterLeft: waterGain,
    incomeWithWaterLeft: withWaterLeft(course),
    endStorages: Object.fromEntries(lakes.map(({ reservoir, storage }) => [reservoir, storage.at(-1)])),
  };
}

function scheduleDocument(schedule: Schedule): object {
  const { plan, rules, gap, stoppedBy, followsRules, instants, timeZone, price, load } = schedule;
  const hours = Array.from(plan.power, (power, step) => ({
    time: isoTime(instants[step], timeZone),
    power,
    price: price[step],
    load: load?.[step],
    plants: Object.fromEntries(
      plan.machines.map(({ element, power: own, units }) => [
        element,
        { power: own[step], units: Object.fromEntries(units.map((each) => [each.unit, each.load[step]])) },
      ]),
    ),
    reservoirs: Object.fromEntries(
      plan.lakes.map(({ reservoir, level, storage, outflow }) => [
        reservoir,
        { level: level[step], storage: storage[step], outflow: outflow[step] },
      ]),
    ),
  }));
  return { ...totals(plan), gap: gap ?? null, stoppedBy, followsRules, rules: totals(rules), hours };
}

export const scheduleCommand = new Command('schedule')
  .description('Plan each unit’s load for the next hours, against a price or a load')
  .argument('<project>')
  .requiredOption('--from <date>', 'the first day, or a time such as 2024-03-01T14:00', dateOrTime)
  .option('--hours <n>', `how many to plan, up to ${MOST_HOURS} (default: 48)`, wholeNumber(1, MOST_HOURS))
  .option('--price <series>', 'buy and sell all power at this price (default: the project’s market)')
  .option('--load <series>', 'serve this load, and trade the rest')
  .addOption(
    new Option('--step <step>', 'default: 1h, or 15min where the price or the load is finer').choices(
      Object.keys(SCHEDULE_STEPS),
    ),
  )
  .option('--end-storage <reservoir=hm³>', 'end at this storage; may be repeated', named('volume'))
  .option('--end-level <reservoir=m>', 'end at this level; may be repeated', named('level'))
  .addOption(
    new Option('--end-value <kind>', 'how the water left is valued (default: dynamic)').choices(
      Object.keys(END_VALUES),
    ),
  )
  .option('--level <reservoir=m>', 'a level at the start; may be repeated', named('level'))
  .option('--storage <reservoir=hm³>', 'a storage at the start; may be repeated', named('volume'))
  .option('--last-release <reservoir=m³/s>', 'that of the step before, for ramp limits; may be repeated', named('flow'))
  .option('--pin <plant@time=MW>', 'fix a step’s power, negative for pumping; may be repeated', pin)
  .option('--time-limit <seconds>', 'of the search (default: 20)', between(0.1, 3600))
  .option('--gap <share>', 'stop this near the best plan, such as 0.01 for 1 % (default: 0.0001)', between(0, 1))
  .option('--out <file>', `write every unit’s load in every step, as ${endingsFor('tables')}`)
  .action(
    action(async (cli, path: string, options: Options) => {
      const file =
        options.out === undefined ? undefined : { path: options.out, format: formatFor('tables', options.out) };
      await cli.open(path, 'either');
      const schedule = await cli.call('dispatch.schedule', {
        ...options,
        starts: lakeStates(options.level, options.storage),
        ends: lakeStates(options.endLevel, options.endStorage),
        lastReleases: (options.lastRelease ?? []).map(([name, flow]) => ({ name, flow })),
        pins: options.pin,
      });
      if (file) await writeTableFile(cli, file, scheduleTable(schedule), { title: 'Schedule' });
      cli.print(scheduleDocument(schedule), () =>
        [
          cli.titledTable(scheduleTable(schedule, false)),
          cli.titledTable(incomeTable(schedule)),
          describeGap(schedule),
        ].join('\n\n'),
      );
    }),
  );
