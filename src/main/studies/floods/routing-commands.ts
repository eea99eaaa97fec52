import { Command, Option } from 'commander';
import { isoTime, MILLISECONDS_PER_HOUR, writeStep, type TimeZone } from '../../../core/base/time.ts';
import { floodSize } from '../../../core/engine/floods.ts';
import type { Flood, Model } from '../../../core/engine/model.ts';
import {
  floodsTable,
  floodTables,
  freeboardLeft,
  stepsTable,
  type FloodResult,
  type Passage,
} from '../../../core/studies/floods/index.ts';
import { writeTableFile } from '../../terminal/about.ts';
import { action } from '../../terminal/action.ts';
import { addReadingOptions, pairs } from '../../terminal/data-options.ts';
import { ABOUT_OPTION, endingsFor, formatFor } from '../../terminal/formats.ts';
import { between, dateOrTime, quantityOption, timeStep, wholeNumber } from '../../terminal/options.ts';
import { explanationText } from '../../workbench/runs/commands.ts';
import { floodAsked, type FloodOptions } from './routing-options.ts';

interface RouteOptions extends FloodOptions {
  readonly scenario?: string;
  readonly limits?: boolean;
  readonly why?: string;
  readonly save?: string;
  readonly report?: string;
  readonly out?: string;
  readonly about?: boolean;
}

function resultDocument({ flood, start, step, lakes, points, limits, notes }: FloodResult, zone: TimeZone): object {
  const time = (instant: number | undefined): string | null => (instant === undefined ? null : isoTime(instant, zone));
  const passage = ({ flow, stage, arrival }: Passage): object => ({
    peakFlow: flow.value,
    peakStage: stage ?? null,
    peakTime: time(flow.time),
    arrivalTime: time(arrival),
  });
  return {
    reservoirs: lakes.map((lake) => {
      const found = limits?.find(({ reservoir }) => reservoir === lake.reservoir);
      return {
        name: lake.reservoir,
        peakInflow: lake.inflow.value,
        peakOutflow: lake.outflow.value,
        peakLevel: lake.level.value,
        peakTime: time(lake.level.time),
        peakHour: (lake.level.time - start) / MILLISECONDS_PER_HOUR,
        peakInflowTime: time(lake.inflow.time),
        peakOutflowTime: time(lake.outflow.time),
        startLevel: lake.startLevel,
        endLevel: lake.endLevel,
        freeboard: freeboardLeft(lake) ?? null,
        overtopped: lake.overtopped,
        ...(found && { largestMultiple: found.multiple ?? null, highestSafeStart: found.startLevel ?? null }),
      };
    }),
    points: points.map(({ element, withDams, withoutDams }) => ({
      name: element,
      ...passage(withDams),
      withoutDams: withoutDams ? passage(withoutDams) : null,
    })),
    ...{ flood, start: time(start), step: writeStep(step), notes },
  };
}

/** In the place of one of the same name. */
function withFlood(model: Model, flood: Flood): Model {
  const floods = model.floods ?? [];
  const isNew = !floods.some(({ name }) => name === flood.name);
  return {
    ...model,
    floods: isNew ? [...floods, flood] : floods.map((each) => (each.name === flood.name ? flood : each)),
  };
}

const SCALINGS = ['scale', 'peak', 'volume', 'years'];
const scalingOption = (flags: string, help: string, parse: (text: string) => number): Option => {
  const option = new Option(flags, help).argParser(parse);
  return option.conflicts(SCALINGS.filter((name) => name !== option.attributeName()));
};

const route = addReadingOptions(
  new Command('route')
    .description('Route a flood through the whole system under its rules')
    .argument('<project>')
    .argument('[file]', 'instantaneous flows, by date or by elapsed hours')
    .option('--flood <name>', 'in place of a file: a flood that is saved in the project')
    .option('--record <rank>', 'in place of a file: the record’s largest flood is 1', wholeNumber(1))
    .option('--map <column=inflow>', 'which inflow a column feeds; may be repeated', pairs)
    .addOption(scalingOption('--scale <factor>', 'multiply its flows', between(0, Infinity)))
    .addOption(
      scalingOption('--peak <flow>', 'scale it to this peak, in m³/s or such as "90000 cfs"', quantityOption('flow')),
    )
    .addOption(
      scalingOption('--volume <volume>', 'scale it to this volume, in hm³ or with a unit', quantityOption('volume')),
    )
    .addOption(scalingOption('--years <n>', 'scale it to this return period in the record', between(1.01, Infinity)))
    .option('--level <reservoir=level>', 'a starting level, in m or such as "Folsom=410 ft"; may be repeated', pairs)
    .option('--out-of-service <where=count>', 'such as "Plant=1" or "Lake/Spillway gates=2"; may be repeated', pairs)
    .option('--scenario <name>', 'use its system and its rules')
    .option('--step <step>', 'such as 15min (default: shortened until the peaks no longer change)', timeStep)
    .option('--run-on <days>', 'hold the last flow for this long, in days or such as "12 h"', quantityOption('days'))
    .option('--limits', 'find the largest multiple that each dam passes, and its highest safe starting level')
    .option('--freeboard <height>', 'to keep below the crest, for --limits', quantityOption('level'))
    .option('--why <time>', 'explain the releases at this time, such as 2024-03-01T14:00', dateOrTime)
    .option('--save <name>', 'keep the flood in the project, as these options have it')
    .option('--report <file>', 'write the printable report, as a web page')
    .option('--out <file>', `write every step, as ${endingsFor('tables')}`)
    .option(...ABOUT_OPTION),
).action(
  action(async (cli, path: string, file: string | undefined, options: RouteOptions) => {
    const { scenario, limits, why, save, report, out, about } = options;
    await cli.open(path, save === undefined ? 'read' : 'write');
    const { model } = await cli.call('model.get');
    const asked = await floodAsked(cli, model, file, options);
    const flood = save === undefined ? asked.flood : { ...asked.flood, name: save, uid: undefined };
    const routed = await cli.call('floods.route', { flood, scenario, limits, report: report !== undefined });
    const result = { ...routed.result, notes: [...routed.result.notes, ...asked.notes] };
    const explanation =
      why === undefined
        ? undefined
        : await cli.call('floods.explain', { flood: { ...flood, step: result.step }, scenario, date: why });
    if (out !== undefined) {
      const subject = { title: `Flood “${flood.name}”`, facts: { Flood: result.notes.join(' ') } };
      await writeTableFile(
        cli,
        { path: out, format: formatFor('tables', out), about },
        stepsTable(routed, model.timeZone),
        subject,
      );
    }
    if (report !== undefined) cli.writeFile(report, routed.html ?? '');
    if (save !== undefined)
      await cli.call('model.set', { model: withFlood(model, flood), label: `Save the flood “${save}”` });
    cli.print({ ...resultDocument(result, model.timeZone), ...(explanation && { why: explanation.reservoirs }) }, () =>
      [
        ...floodTables(result, model.timeZone).map(cli.titledTable),
        result.notes.join('\n'),
        ...(explanation ? [explanationText(explanation)] : []),
      ].join('\n\n'),
    );
  }),
);

const list = new Command('floods')
  .description('List the project’s saved floods, and the largest of its record')
  .argument('<project>')
  .action(
    action(async (cli, path: string) => {
      await cli.open(path, 'read');
      const { floods: saved = [] } = (await cli.call('model.get')).model;
      const { floods: record } = await cli.call('floods.largest');
      const outline = (flood: Flood): object => ({ name: flood.name, start: flood.start, ...floodSize(flood) });
      const tables = [floodsTable('Saved floods', saved), floodsTable('The largest of the record', record)];
      cli.print(
        { saved: saved.map(outline), record: record.map(outline) },
        () =>
          tables
            .filter(({ rows }) => rows.length > 0)
            .map(cli.titledTable)
            .join('\n\n') || 'There are no floods.',
      );
    }),
  );

export const routingCommands = [route, list];
