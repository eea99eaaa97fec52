import { Command, Option } from 'commander';
import { range } from '../../../core/base/arrays.ts';
import { InputError } from '../../../core/base/errors.ts';
import { detailedCell, type DetailedCell } from '../../../core/base/tables.ts';
import { policyDocument, SEARCH_LIMITS, countPolicies } from '../../../core/engine/search.ts';
import {
  scorecardFacts,
  scorecardTable,
  type Choice,
  type Figure,
  type Scorecard,
} from '../../../core/studies/sizing/index.ts';
import { writeTableFile } from '../../terminal/about.ts';
import { action, type Cli } from '../../terminal/action.ts';
import { ABOUT_OPTION, endingsFor, formatFor } from '../../terminal/formats.ts';
import { repeated, wholeNumber, WORKERS_OPTION } from '../../terminal/options.ts';

interface Options {
  readonly only?: string[];
  readonly evaluations?: number;
  readonly seed?: number;
  readonly workers?: number;
  readonly best?: string;
  readonly flood?: string;
  readonly saved?: boolean;
  readonly keep?: boolean;
  readonly out?: string;
  readonly about?: boolean;
}

const byId = (figures: readonly Figure[]): object => Object.fromEntries(figures.map(({ id, value }) => [id, value]));

function scorecardText(cli: Cli, scorecard: Scorecard): string {
  const table = scorecardTable(scorecard);
  const marked = (cell: DetailedCell): DetailedCell => (cell.tone === 'bad' ? { ...cell, note: '!' } : cell);
  const rows = table.rows.map((row) => row.map(detailedCell).map(marked));
  return `${cli.table({ ...table, rows })}\n\n* is the best of its row, ! is beyond its limit, and – does not apply.`;
}

async function compare(cli: Cli, path: string, options: Options): Promise<void> {
  const { only: names, evaluations, seed, workers, best, saved, keep, out, flood } = options;
  const format = out === undefined ? undefined : formatFor('tables', out);
  await cli.open(path, evaluations !== undefined || keep ? 'write' : 'read');
  if ((await cli.call('sizing.alternatives', { names })).length === 0) {
    throw new InputError('The project has no alternatives. "headrace size --add NAME" makes one.');
  }
  if (evaluations === undefined && seed !== undefined) cli.warnOf(['--seed is not used without --evaluations.']);
  const choice: Choice =
    best === undefined ? { kind: saved ? 'saved' : 'compromise' } : { kind: 'best', objective: best };
  if (evaluations !== undefined) {
    // A mistyped objective or flood should not cost a search.
    if ((best ?? flood) !== undefined) await cli.call('sizing.scorecard', { names: [], choice, flood });
    await cli.call('sizing.search', { names, evaluations, seed, workers });
    if (cli.signal.aborted) return cli.warn('The same command goes on from where this one stopped.');
  }
  const alternatives = await cli.call('sizing.alternatives', { names });
  const scorecard = await cli.call('sizing.scorecard', { names, choice, flood });
  const failed = scorecard.columns.find(({ problem }) => problem !== undefined);
  if (failed) throw new InputError(`“${failed.name}” cannot run. ${failed.problem}`);
  if (out !== undefined && format) {
    const subject = { title: 'Scorecard of the alternatives', facts: scorecardFacts(scorecard) };
    await writeTableFile(cli, { path: out, format, about: options.about }, scorecardTable(scorecard), subject);
  }
  if (keep) await cli.call('sizing.keep', { names, choice });

  const document = {
    indicators: scorecard.rows.map(({ id, name, stakeholder, direction }) => ({ id, name, stakeholder, direction })),
    alternatives: scorecard.columns.map(({ name, period, parameters, objectives, balanceError, warnings }, index) => {
      const [{ front }, { designFlood }] = [alternatives[index], scorecard.columns[index]];
      return {
        ...{ name, period, step: scorecard.columns[index].step, searched: scorecard.places[index] !== undefined },
        ...{ parameters: byId(parameters), objectives: Object.fromEntries(objectives), balanceError, warnings },
        designFlood: designFlood && byId(designFlood),
        front: front ? range(countPolicies(front)).map((policy) => policyDocument(front, policy)) : [],
      };
    }),
  };
  cli.print(document, () => scorecardText(cli, scorecard));
}

export const alternativesCommand = new Command('alternatives')
  .description('Compare the scenarios of a project on a scorecard, each under its own searched policy')
  .argument('<project>')
  .option('--only <name>', 'only this alternative; may be repeated', repeated)
  .option('--evaluations <n>', 'first search each alternative this far', wholeNumber(1, SEARCH_LIMITS.evaluations))
  .option('--seed <s>', 'of the searches (default: 1)', wholeNumber(0, SEARCH_LIMITS.seed))
  .option(...WORKERS_OPTION)
  .option('--best <objective-id>', 'score the policy of each front that is best at this (default: the compromise)')
  .addOption(new Option('--saved', 'score the saved policies, whatever has been searched').conflicts(['best', 'keep']))
  .option('--flood <name>', 'the design flood: a saved flood to route through each, starting full')
  .option('--keep', 'save the scored policies as those of the scenarios')
  .option('--out <file>', `write the scorecard as ${endingsFor('tables')}`)
  .option(...ABOUT_OPTION)
  .action(action(compare));
