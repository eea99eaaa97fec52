// HEC-DSS 7 and 6. Only the paths that are chosen are decoded.
import { InputError } from '../../../base/errors.ts';
import type { OnProgress } from '../../../base/protocol.ts';
import { formatNumber, listInWords, plural } from '../../../base/units.ts';
import { CatalogueError, choosePaths, NothingChosen, type CatalogueEntry } from '../catalogue.ts';
import type { FileContents, GivenFile } from '../format.ts';
import type { FoundTable } from '../found-table.ts';
import type { FoundSeries } from '../found.ts';
import { quote, type ReadingContext, type Warn } from '../hints.ts';
import { enforceLimit, LIMITS } from '../limits.ts';
import { listDatasets, openDss, type Dataset } from './datasets.ts';
import { check, Damage, TYPES, Uncertainty, type Block, type DssFile, type DssRecord } from './records.ts';
import { spellUnit, toSeries } from './series.ts';

/** The window opens a file of more paths than this with none ticked. */
const FEW = 12;

function openCatalogue(bytes: Uint8Array): { file: DssFile; datasets: Dataset[] } {
  try {
    const file = openDss(bytes);
    return { file, datasets: listDatasets(file) };
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new InputError(
      `The HEC-DSS file is damaged: ${error.message}. Copy it again while no program writes to it, or squeeze it in HEC-DSSVue.`,
    );
  }
}

function chooseDatasets(datasets: readonly Dataset[], { hints }: ReadingContext): Dataset[] {
  const chosen = (hints.paths ? choosePaths(datasets, hints.paths) : datasets).filter(
    ({ kind }) => kind === 'table' || !hints.tablesOnly,
  );
  const readable = chosen.filter(({ kind }) => kind !== 'other');
  const named = new Set(hints.paths);
  const other = chosen.find(({ kind, path }) => kind === 'other' && (readable.length === 0 || named.has(path)));
  if (other)
    throw new InputError(`Only time series and paired data are read, and ${quote(other.path)} is ${other.note}.`);
  if (!hints.paths && hints.browsing && readable.length > FEW) return [];
  if (readable.filter(({ kind }) => kind === 'series').length > LIMITS.series)
    throw new InputError(
      `That is ${plural(readable.length, 'path')}, too many to read at once. Choose fewer (--path).`,
    );
  return chosen;
}

function toTable(file: DssFile, { path, parts, members }: Dataset): FoundTable {
  const records = [...members.values()].flat();
  check(records.length === 1, 'the catalogue has it twice');
  const { ordinates, curves, units } = file.paired(records[0]);
  // Part C names both sides, as in ELEV-FLOW.
  const [argument, ...result] = parts[2].split('-');
  return {
    name: path,
    argument: { label: argument, unit: spellUnit(units[0]), values: ordinates },
    result: { label: result.join('-'), unit: spellUnit(units[1]) },
    curves,
  };
}

function warnOfOthers(datasets: readonly Dataset[], warn: Warn): void {
  const others = datasets.filter(({ kind }) => kind === 'other');
  for (const [note, some] of Map.groupBy(others, (each) => each.note)) {
    const named = some.slice(0, 3).map(({ path }) => quote(path));
    const rest = some.length > named.length ? [`${formatNumber(some.length - named.length)} more`] : [];
    warn(`Not read (${note}): ${listInWords([...named, ...rest])}.`);
  }
}

function readChosen(
  file: DssFile,
  chosen: readonly Dataset[],
  context: ReadingContext,
  onProgress?: OnProgress,
): { series: FoundSeries[]; tables: FoundTable[] } {
  const [series, tables]: [FoundSeries[], FoundTable[]] = [[], []];
  const total = chosen.reduce((count, { members }) => count + [...members.values()].flat().length, 0);
  let [done, values] = [0, 0];

  function readBlock(record: DssRecord): Block {
    const block = TYPES.regular.includes(record.type) ? file.regular(record) : file.irregular(record);
    enforceLimit('decodedValues', (values += block.values.length));
    onProgress?.(++done / total);
    return block;
  }

  for (const dataset of chosen) {
    try {
      if (dataset.kind === 'table') {
        const table = toTable(file, dataset);
        enforceLimit('decodedValues', (values += table.argument.values.length * (table.curves.length + 1)));
        tables.push(table);
      }
      if (dataset.kind !== 'series') continue;
      const members = [...dataset.members].map(([member, records]) => [member, records.map(readBlock)] as const);
      series.push(toSeries(dataset, new Map(members), context));
    } catch (error) {
      if (error instanceof Damage)
        throw new InputError(`The HEC-DSS file is damaged at ${quote(dataset.path)}: ${error.message}.`);
      if (!(error instanceof Uncertainty)) throw error;
      const refusal = `${quote(dataset.path)} cannot be read for certain: ${error.message}.`;
      // What was asked for by name must not go missing behind a warning.
      if (context.hints.paths || chosen.length === 1) throw new InputError(refusal);
      context.warn(`${refusal} It was left out.`);
    }
  }
  return { series, tables };
}

export function read({ bytes }: GivenFile, context: ReadingContext, onProgress?: OnProgress): FileContents {
  const { file, datasets } = openCatalogue(bytes);
  const listed = (chosen: ReadonlySet<Dataset>): CatalogueEntry[] =>
    datasets.map((each) => ({
      path: each.path,
      parts: each.parts,
      kind: each.kind,
      note: each.note,
      isChosen: chosen.has(each),
    }));
  let chosen: Dataset[] = [];
  try {
    if (datasets.length === 0) throw new InputError('The HEC-DSS file has no records.');
    chosen = chooseDatasets(datasets, context);
    if (chosen.length === 0 && !context.hints.tablesOnly) throw new NothingChosen(listed(new Set()));
    warnOfOthers(chosen, context.warn);
    const contents = readChosen(file, chosen, context, onProgress);
    if (contents.series.length + contents.tables.length === 0 && !context.hints.tablesOnly)
      throw new InputError('The HEC-DSS file has no time series or paired data that can be read.');
    return { ...contents, catalogue: listed(new Set(chosen)) };
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof NothingChosen) throw error;
    throw new CatalogueError(error.message, listed(new Set(chosen)));
  }
}
