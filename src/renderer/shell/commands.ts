import { InputError } from '../../core/base/errors.ts';
import type { HostCommand, MenuCommand } from '../../main/api/host.ts';
import { connection } from '../ui/api/client.ts';
import { LOST_MESSAGE } from '../ui/api/connection.ts';
import { printToPdf } from '../ui/api/files.ts';
import { guardLeaving, type Edits } from '../ui/api/leaving.ts';
import { closeProject, newProject, openProject, saveCopy } from '../ui/dialogs/projects.ts';
import { bridge } from '../ui/api/transport.ts';
import { rememberTyping } from '../ui/api/typing.ts';

export interface Shell extends Edits {
  undo(): unknown;
  redo(): unknown;
  find(): unknown;
  manual(): unknown;
  /** Things that stay the same for as long as the project does. */
  state(): readonly unknown[];
  showError(error: unknown): void;
}

const SHORTCUTS = new Map<string, MenuCommand>([
  ['n', 'new'],
  ['o', 'open'],
  ['shift+s', 'saveCopy'],
  ['p', 'print'],
  ['k', 'find'],
  ['z', 'undo'],
  ['shift+z', 'redo'],
  ['y', 'redo'],
]);

const isInDialog = (): boolean => document.querySelector('dialog:modal') !== null;

async function openDropped(file: File): Promise<void> {
  const path = await bridge?.chooseDropped(file);
  if (!path) throw new InputError(`A browser does not say where ${file.name} is. Open it with Ctrl+O.`);
  await openProject(path);
}

/** Connects menus, shortcuts, dropped projects and the project named at launch. Call it before any other use of the API. */
export function listenForCommands(shell: Shell): void {
  const attempt = (work: () => unknown): void => void Promise.resolve().then(work).catch(shell.showError);
  const typing = rememberTyping(shell.state);
  const actions: Record<MenuCommand, () => unknown> = {
    new: newProject,
    open: openProject,
    saveCopy,
    close: closeProject,
    find: shell.find,
    manual: shell.manual,
    print: () => printToPdf(document.title),
    undo: () => (isInDialog() ? document.execCommand('undo') : typing.undo() || shell.undo()),
    redo: () => (isInDialog() ? document.execCommand('redo') : typing.redo() || shell.redo()),
  };
  connection().on('host.command', (sent: HostCommand) =>
    attempt(() => (sent.command === 'openPath' ? openProject(sent.path) : actions[sent.command]())),
  );

  addEventListener('keydown', (event) => {
    if (event.key === 'F1') {
      event.preventDefault();
      shell.manual();
    }
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.defaultPrevented) return;
    const command = SHORTCUTS.get(`${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`);
    if (!command || (isInDialog() && (command === 'undo' || command === 'redo'))) return;
    // Even in a dialog, where it does nothing: macOS gives the menu any key that the page lets pass.
    event.preventDefault();
    if (!isInDialog()) attempt(() => actions[command]());
  });

  // Left alone, a dropped file would replace the page. Other files than projects are for the screens to take.
  addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  const takeProject = (event: DragEvent): void => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    if (!/\.headrace$/i.test(file.name)) return;
    event.stopPropagation();
    attempt(() => openDropped(file));
  };
  addEventListener('drop', takeProject, { capture: true });

  const isLeaving = guardLeaving(shell);
  connection().on('connection.lost', () => isLeaving() || shell.showError(new InputError(LOST_MESSAGE)));
}
