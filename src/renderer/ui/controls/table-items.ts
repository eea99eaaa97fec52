import type { OutputTable, TableFormat } from '../../../core/exchange/formats.ts';
import { api } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import type { Described } from '../export/subject.ts';
import { useFormats } from '../stores/formats.ts';
import type { MenuItem } from './MenuButton.vue';

/** A menu's item for each format in which a table can be written. */
export function tableItems(save: (format: TableFormat) => unknown, group?: string): MenuItem[] {
  return useFormats().known.tables.map(({ id, name }) => ({ label: name, group, run: () => save(id) }));
}

export async function saveTable(
  table: OutputTable,
  { fileName, notes }: Described,
  format: TableFormat,
): Promise<void> {
  const { bytes } = await api.call('data.exportTable', {
    table: { ...table, notes: [...notes, ...(table.notes ?? [])] },
    format,
  });
  await saveFile({ name: `${fileName}.${format}`, bytes });
}
