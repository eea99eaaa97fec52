import { safeFileName } from '../../core/protocol/messages.ts';
import { api, callHost } from './client.ts';
import { showDialog } from './dialog.ts';
import ProjectPicker from './ProjectPicker.vue';
import { bridge } from './transport.ts';

/** Asks for a project that exists or, with `newName`, where a new one goes. */
export async function chooseProject(title: string, newName?: string): Promise<string | undefined> {
  if (newName !== undefined) newName = safeFileName(newName);
  if (bridge) return callHost('desktop.chooseProject', { newName });
  return showDialog<string>(ProjectPicker, { title, newName, start: await callHost('browser.listFolder', {}) });
}

/** Without a path, asks for one. */
export async function openProject(path?: string): Promise<void> {
  path ??= await chooseProject('Open a project');
  if (path) await api.call('project.open', { path });
}

export async function newProject(): Promise<void> {
  const path = await chooseProject('New project', 'Project');
  if (path) await api.call('project.create', { path });
}

export async function saveCopy(): Promise<void> {
  await chooseProject('Save a copy', 'Copy');
}
