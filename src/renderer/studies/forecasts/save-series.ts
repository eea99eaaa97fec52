import { ask } from '../../ui/dialogs/projects.ts';
import { useProject } from '../../ui/stores/project.ts';

/** Asks first if a series has that name already. */
export async function maySaveSeries(name: string): Promise<boolean> {
  if (!useProject().series.some((series) => series.name === name)) return true;
  const text = 'The project has a series of that name. Whatever reads it will read the new values.';
  return (await ask({ title: `Replace “${name}”?`, text, confirm: 'Replace the series' })) !== undefined;
}
