import { aboutNotes, type About, type Note, fileTable, type Table } from '../../core/base/tables.ts';
import { seriesUsedBy } from '../../core/engine/search.ts';
import { writeTable, type TableFormat } from '../../core/exchange/formats.ts';
import { describeMadeFrom } from '../../core/studies/provenance.ts';
import type { Cli } from './action.ts';
import { saysAbout } from './formats.ts';

type Subject = Omit<About, 'project'>;

/** What a command's file says of itself: with the open project, if there is one, and every warning so far. */
export async function commandNotes(cli: Cli, subject: Subject): Promise<Note[]> {
  const model = (await cli.call('project.current')) && (await cli.call('model.get')).model;
  const series = subject.series ?? (model && seriesUsedBy(model, await cli.call('runs.series')));
  const warnings = [...cli.warnings(), ...(subject.warnings ?? [])];
  const { madeFrom, outOfDate } = cli.provenance() ?? {};
  const facts = { ...subject.facts, 'Made from': madeFrom && describeMadeFrom(madeFrom), State: outOfDate };
  return aboutNotes({ ...subject, facts, project: model?.name, series, warnings });
}

export async function writeTableFile(
  cli: Cli,
  { path, format, about }: { path: string; format: TableFormat; about?: boolean },
  table: Table,
  subject: Subject,
): Promise<void> {
  const written = fileTable(table, cli.fileUnits);
  const notes = saysAbout(format, about) ? [...(await commandNotes(cli, subject)), ...(written.notes ?? [])] : [];
  cli.writeFile(path, await writeTable({ ...written, notes }, format));
}
