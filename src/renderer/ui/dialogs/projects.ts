/** Opening, creating and copying projects, with the dialogs that each needs in either host. */
import { DamagedError, safeFileName } from '../../../core/base/protocol.ts';
import { describeTime } from '../../../core/base/time.ts';
import { api, callHost } from '../api/client.ts';
import { finishTyping } from '../api/leaving.ts';
import { bridge } from '../api/transport.ts';
import { useMessages } from '../stores/messages.ts';
import { useProject } from '../stores/project.ts';
import { showDialog, type Question } from './dialog.ts';
import ProjectPicker from './ProjectPicker.vue';
import QuestionDialog from './QuestionDialog.vue';

function finishEditing(): Promise<void> {
  finishTyping();
  return useProject().saved();
}

/** Which options were ticked, or nothing if the user declined. */
export function ask(question: Question): Promise<boolean[] | undefined> {
  return showDialog(QuestionDialog, { question });
}

/** Asks for a project that exists or, with `newName`, where a new one goes. */
export async function chooseProject(title: string, newName?: string): Promise<string | undefined> {
  if (newName !== undefined) newName = safeFileName(newName);
  if (bridge) return callHost('desktop.chooseProject', { newName });
  return showDialog<string>(ProjectPicker, { title, newName, start: await callHost('browser.listFolder', {}) });
}

export async function chooseFolder(title: string): Promise<string | undefined> {
  if (bridge) return callHost('desktop.chooseFolder', undefined);
  return showDialog<string>(ProjectPicker, {
    title,
    isForFolder: true,
    start: await callHost('browser.listFolder', {}),
  });
}

export async function openBackup(path: string, id: string): Promise<void> {
  const recovered = await api.call('backups.recover', { path, id });
  useMessages().tell(`You are now working in ${recovered.path}`);
}

async function offerBackup(path: string, damage: DamagedError): Promise<void> {
  const backup = await api.call('backups.newestGood', { path });
  if (!backup) throw new DamagedError(`${damage.message} This computer has no good backup of it.`);
  const text = `${damage.message}\n\nIts newest good backup is of ${describeTime(backup.saved)}. That can be opened as a new project in the same folder.`;
  if (await ask({ title: 'This project cannot be opened', text, confirm: 'Open the backup' }))
    await openBackup(path, backup.id);
}

/** Without a path, asks for one. */
export async function openProject(path?: string): Promise<void> {
  path ??= await chooseProject('Open a project');
  if (!path) return;
  await finishEditing();
  try {
    await api.call('project.open', { path });
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    await offerBackup(path, error);
  }
}

export async function closeProject(): Promise<void> {
  await finishEditing();
  await api.call('project.close');
}

export async function newProject(): Promise<void> {
  const path = await chooseProject('New project', 'Project');
  if (!path) return;
  await finishEditing();
  await api.call('project.create', { path });
}

export async function saveCopy(): Promise<void> {
  const project = await api.call('project.current');
  if (!project) return;
  const ticks = await ask({
    title: 'Save a copy',
    text: 'The copy is one compact file with the model, the series and the named versions.',
    confirm: 'Choose where…',
    options: [
      { label: 'Include results, such as searches and trained models', ticked: true },
      { label: 'Go on working in the copy', ticked: project.readOnly !== undefined },
    ],
  });
  const name = project.path.replace(/^.*[\\/]|\.headrace$/gi, '');
  const path = ticks && (await chooseProject('Where to save the copy', `${name} copy`));
  if (!ticks || !path) return;
  const [results, goOnThere] = ticks;
  await finishEditing();
  await api.call('project.saveCopy', { path, results });
  if (goOnThere) await openProject(path);
  useMessages().tell(`Saved ${path}`);
}
