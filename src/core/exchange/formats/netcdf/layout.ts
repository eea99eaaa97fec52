// Which dimensions of a variable are its times, its forecasts, its members and its stations: CF chapters 4, 5 and 9.
import { listInWords } from '../../../base/units.ts';
import { quote } from '../hints.ts';
import {
  hasDimension,
  textAttribute,
  type Dataset,
  type Dimension,
  type NumberVariable,
  type Variable,
} from './dataset.ts';
import { findTimeLength, holdsTimes } from './times.ts';

export interface Layout {
  readonly variable: NumberVariable;
  /** When each value holds or, with `lead`, when its forecast was issued. */
  readonly time: NumberVariable;
  readonly lead?: NumberVariable;
  readonly issue?: NumberVariable;
  readonly member?: Dimension;
  readonly station?: Dimension;
  /** Where stations share one dimension: the count of each one's values, or the station of each value. */
  readonly ragged?: NumberVariable;
}

const MEMBER = /^(realizations?|ens|ens_?members?|ensembles?(_?members?)?|members?|number)$/i;
const STATION = /^(stations?|sites?|locations?|gauges?|gages?|feature_id|timeseries|basins?)$/i;
const ISSUE = /^(forecast_reference_time|analysis_time|reference_time|reftime|issue_time|init_time)$/i;
const LEAD = /^(forecast_period|lead_?time|lead|step)$/i;
const MAP_AXIS = /^(x|y|r?lat(itude)?|r?lon(gitude)?|projection_[xy]_coordinate|grid_l\w+itude)$/i;
/** Attributes that name variables which are no series of their own. */
const REFERENCES = ['coordinates', 'bounds', 'climatology', 'ancillary_variables', 'grid_mapping'];

function isCalled(pattern: RegExp, variable: Variable): boolean {
  return pattern.test(variable.name) || pattern.test(textAttribute(variable, 'standard_name'));
}

export function findReferred({ variables }: Dataset, from: Variable, attribute: string): Variable[] {
  const names = textAttribute(from, attribute).split(' ');
  return variables.filter(({ name }) => names.includes(name));
}

function isLead(variable: Variable): variable is NumberVariable {
  const saysSo = isCalled(LEAD, variable) || / since time$/.test(textAttribute(variable, 'units'));
  return variable.type !== 'text' && saysSo && !holdsTimes(variable) && findTimeLength(variable) !== undefined;
}

function findRagged({ variables }: Dataset, variable: Variable): Pick<Layout, 'ragged' | 'station'> {
  for (const ragged of variables) {
    if (ragged.type === 'text' || ragged.dimensions.length !== 1) continue;
    const [own] = ragged.dimensions;
    if (hasDimension(variable, textAttribute(ragged, 'sample_dimension'))) return { ragged, station: own };
    const instance = textAttribute(ragged, 'instance_dimension');
    const station = variables.flatMap(({ dimensions }) => dimensions).find(({ name }) => name === instance);
    if (station && hasDimension(variable, own.name)) return { ragged, station };
  }
  return {};
}

function findTimes(dataset: Dataset, variable: Variable, candidates: readonly Variable[]): Partial<Layout> {
  const named = findReferred(dataset, variable, 'coordinates');
  const rank = (each: Variable): number => 2 * Number(named.includes(each)) + Number(hasDimension(variable, each.name));
  const within = candidates
    .filter(({ dimensions }) => dimensions.every(({ name }) => hasDimension(variable, name)))
    .sort((a, b) => rank(b) - rank(a));
  const isOwn = (each: Variable): boolean => each.dimensions.length > 0 || named.includes(each);
  // FEWS gives the time of its forecast a dimension, of one, that the values do not have.
  const issue = [
    ...within.filter(isOwn),
    ...named.filter(({ dimensions }) => dimensions.every(({ size }) => size === 1)),
  ]
    .filter(holdsTimes)
    .find((each) => isCalled(ISSUE, each));
  const valid = within.filter(holdsTimes).find((each) => each.dimensions.length > 0 && !isCalled(ISSUE, each));
  const lead = within.filter(isOwn).find(isLead);
  if (
    !lead ||
    (valid && (issue || (lead.dimensions.length > 0 && lead.dimensions.every(({ name }) => hasDimension(valid, name)))))
  )
    return valid ? { time: valid, issue: issue ?? findIssueBeside(within, valid) } : {};
  return { time: issue ?? valid, lead };
}

/** Where valid times are given for each issue and lead, the times of issue may be called anything. */
function findIssueBeside(within: readonly Variable[], valid: Variable): NumberVariable | undefined {
  if (valid.dimensions.length < 2) return undefined;
  return within.filter(holdsTimes).find((each) => hasDimension(valid, each.name));
}

/** Or why the variable is not read. Nothing for one that has no times. */
function findLayout(
  dataset: Dataset,
  variable: NumberVariable,
  candidates: readonly Variable[],
): Layout | string | undefined {
  const { time, lead, issue } = findTimes(dataset, variable, candidates);
  if (!time) return undefined;
  const along = (dimension: Dimension): Variable[] =>
    dataset.variables.filter(({ dimensions }) => dimensions.length === 1 && dimensions[0].name === dimension.name);
  const coordinate = (dimension: Dimension): Variable[] =>
    along(dimension).filter(({ name }) => name === dimension.name);
  const member = variable.dimensions.find(
    (each) =>
      MEMBER.test(each.name) || along(each).some((one) => textAttribute(one, 'standard_name') === 'realization'),
  );
  const isTime = ({ name }: Dimension): boolean => [time, lead, issue].some((each) => each && hasDimension(each, name));
  const { ragged, station: raggedStation } = findRagged(dataset, variable);
  const declared =
    raggedStation ??
    variable.dimensions.find(
      (each) => STATION.test(each.name) || along(each).some((one) => textAttribute(one, 'cf_role') === 'timeseries_id'),
    );
  const others = variable.dimensions.filter((each) => each !== member && each !== declared && !isTime(each));
  const long = others.filter(({ size }) => size > 1);
  const isMapAxis = (each: Dimension): boolean =>
    MAP_AXIS.test(each.name) ||
    coordinate(each).some((one) => isCalled(MAP_AXIS, one) || /^[xy]$/i.test(textAttribute(one, 'axis')));
  const sizes = listInWords(long.map(({ name, size }) => `${size} of ${quote(name)}`));
  if (long.some(isMapAxis))
    return `${quote(variable.name)} is a grid, with ${sizes}. Take a point or a catchment’s mean from it first`;
  if (long.length > (declared ? 0 : 1))
    return `${quote(variable.name)} has ${sizes}, beside its times, stations and members`;
  // Stations that each have times of their own.
  const withOwnTimes = !issue && !lead && time.dimensions.length === 2 ? time.dimensions[0] : undefined;
  return { variable, time, lead, issue, member, ragged, station: declared ?? long.at(0) ?? withOwnTimes };
}

export function findLayouts(dataset: Dataset): { layouts: Layout[]; unread: string[] } {
  const { variables } = dataset;
  const referred = (attributes: readonly string[]): Set<string> =>
    new Set(variables.flatMap((each) => attributes.flatMap((attribute) => textAttribute(each, attribute).split(' '))));
  const [helpers, bounds] = [referred(REFERENCES), referred(['bounds', 'climatology'])];
  const candidates = variables.filter((each) => !bounds.has(each.name) && (holdsTimes(each) || isLead(each)));
  const isData = (each: Variable): each is NumberVariable =>
    each.type !== 'text' &&
    !helpers.has(each.name) &&
    !candidates.includes(each) &&
    !hasDimension(each, each.name) &&
    !/_(bnds|bounds)$/.test(each.name) &&
    !['instance_dimension', 'sample_dimension', 'flag_meanings', 'cf_role'].some((name) => each.attributes.has(name));
  const found = variables.filter(isData).flatMap((variable) => findLayout(dataset, variable, candidates) ?? []);
  return {
    layouts: found.filter((each) => typeof each !== 'string'),
    unread: found.filter((each) => typeof each === 'string'),
  };
}
