/** From the options of `route` to the flood that they mean. */
import { InputError } from '../../../core/base/errors.ts';
import { parseIsoTime, type Step } from '../../../core/base/time.ts';
import { formatQuantity, type UnitSystem } from '../../../core/base/units.ts';
import { choose, findLake, ofKind, type Flood, type Model } from '../../../core/engine/model.ts';
import { readEditable } from '../../../core/exchange/formats.ts';
import { floodBeginning, type Scaling } from '../../../core/studies/floods/index.ts';
import type { Cli } from '../../terminal/action.ts';
import { hintsOf, type Pair, type ReadingOptions } from '../../terminal/data-options.ts';

export interface FloodOptions extends ReadingOptions {
  readonly flood?: string;
  readonly record?: number;
  readonly map?: readonly Pair[];
  readonly scale?: number;
  readonly peak?: number;
  readonly volume?: number;
  readonly years?: number;
  readonly level?: readonly Pair[];
  readonly outOfService?: readonly Pair[];
  readonly step?: Step;
  readonly runOn?: number;
  readonly freeboard?: number;
}

async function chooseFlood(cli: Cli, model: Model, file: string | undefined, options: FloodOptions): Promise<Flood> {
  if ([file, options.flood, options.record].filter((each) => each !== undefined).length > 1)
    throw new InputError('Give only one of a file, --flood and --record.');
  if (file !== undefined) {
    const map = options.map?.map(([column, inflow]) => ({ column, inflow }));
    const { flood, question } = await cli.call('floods.read', {
      file: cli.readFile(file),
      hints: hintsOf(options),
      map,
    });
    if (!flood) throw new InputError(question ?? '');
    return flood;
  }
  const saved = model.floods ?? [];
  let flood =
    options.flood === undefined ? (saved.length === 1 ? saved[0] : undefined) : choose(saved, options.flood, 'flood');
  if (options.record !== undefined) {
    const { floods, warnings } = await cli.call('floods.largest');
    flood = floods.at(options.record - 1);
    if (!flood) throw new InputError(warnings.at(0) ?? `Only ${floods.length} floods of the record are listed.`);
  }
  if (!flood)
    throw new InputError('Give a file of flows, a saved flood (--flood) or a flood of the record (--record).');
  if (options.startsAt === undefined) return flood;
  const start = parseIsoTime(options.startsAt, model.timeZone);
  if (start === undefined) throw new InputError('Write the start like 2024-10-31 or 2024-10-31T06:00 (--starts-at).');
  return { ...flood, ...floodBeginning(start, model.timeZone) };
}

/** A bare number is in metres, as in all options, unless it can only be a level of this lake in a US project's feet. */
function startingLevel(cli: Cli, model: Model, [name, text]: Pair): Flood['levels'][number] {
  const { name: reservoir } = choose(ofKind(model.elements, 'reservoir'), name, 'reservoir');
  const lake = findLake(model, reservoir);
  function read(units: UnitSystem): number {
    const parsed = readEditable(text, 'level', units, (storage) => lake?.toLevel(storage, 'volume') ?? NaN);
    if ('error' in parsed) throw new InputError(`The level of ${reservoir}: ${parsed.error}`);
    return parsed.value;
  }
  const fits = (level: number): boolean => lake !== undefined && level >= lake.bed && level <= lake.top;
  if (model.units !== 'us' || fits(read('si')) || !fits(read('us'))) return { reservoir, level: read('si') };
  cli.warnOf([
    `The level of ${reservoir} has no unit, and was taken for ${formatQuantity(read('us'), 'level', 'us')}.`,
  ]);
  return { reservoir, level: read('us') };
}

/** `PLANT=2`, or `RESERVOIR/OUTLET=2`. A name may hold a slash itself. */
function outage({ elements }: Model, [place, text]: Pair): Flood['outages'][number] {
  const count = Number(text);
  if (!Number.isInteger(count) || count < 1)
    throw new InputError(`Say how many of ${place} are out of service as a whole number, not “${text}”.`);
  const parts = [
    ...ofKind(elements, 'plant').map(({ name }) => ({ name, element: name, outlet: undefined })),
    ...ofKind(elements, 'reservoir').flatMap(({ name: element, outlets }) =>
      outlets.map(({ name: outlet }) => ({ name: `${element}/${outlet}`, element, outlet })),
    ),
  ];
  const { element, outlet } = choose(parts, place, 'plant or outlet');
  return { element, outlet, count };
}

function scalingAsked(options: FloodOptions): Scaling | undefined {
  return (['peak', 'volume', 'years'] as const)
    .flatMap((to) => (options[to] === undefined ? [] : { to, value: options[to] }))
    .at(0);
}

export async function floodAsked(
  cli: Cli,
  model: Model,
  file: string | undefined,
  options: FloodOptions,
): Promise<{ flood: Flood; notes: string[] }> {
  const chosen = await chooseFlood(cli, model, file, options);
  const levels = (options.level ?? []).map((pair) => startingLevel(cli, model, pair));
  const { step = chosen.step, runOn = chosen.runOn, freeboard = chosen.freeboard } = options;
  const scaling = scalingAsked(options);
  const scaled = scaling && (await cli.call('floods.scale', { flood: chosen, scaling }));
  const flood = {
    ...chosen,
    ...{ step, runOn, freeboard },
    scale: scaled?.scale ?? chosen.scale * (options.scale ?? 1),
    levels: [...new Map([...chosen.levels, ...levels].map((each) => [each.reservoir, each])).values()],
    outages: options.outOfService?.map((pair) => outage(model, pair)) ?? chosen.outages,
  };
  return { flood, notes: scaled?.note === undefined ? [] : [scaled.note] };
}
