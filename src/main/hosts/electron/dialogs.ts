import { BrowserWindow, dialog } from 'electron';
import { randomUUID } from 'node:crypto';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { z } from 'zod';
import { fileSchema } from '../../../core/base/protocol.ts';
import { hasProjectName, writeChosenFile } from '../../api/files.ts';
import { handler, noInput, type Context, type Handler } from '../../api/handler.ts';
import type { DesktopCalls } from '../../api/host.ts';
import { printouts, SAFE_PREFERENCES } from './security.ts';

const PROJECTS = [{ name: 'Headrace project', extensions: ['headrace'] }];
const PAGE = { pageSize: 'A4', printBackground: true, preferCSSPageSize: true } as const;

function usualFolder({ workspace }: Context): string {
  return workspace.project ? dirname(workspace.project.file.path) : workspace.projects;
}

/** In a hidden window that runs no script. */
async function printHtml(html: string): Promise<Uint8Array> {
  const address = `headrace://print/${randomUUID()}`;
  const window = new BrowserWindow({ show: false, webPreferences: { ...SAFE_PREFERENCES, javascript: false } });
  printouts.set(address, html);
  try {
    await window.loadURL(address);
    return await window.webContents.printToPDF(PAGE);
  } finally {
    printouts.delete(address);
    window.destroy();
  }
}

/** `chosen` gathers the files that the user has picked: the backend touches no others. */
export function dialogHandlers(window: () => BrowserWindow, chosen: Set<string>): Record<keyof DesktopCalls, Handler> {
  async function askWhereToSave(name: string, context: Context): Promise<string | undefined> {
    const extension = extname(name).slice(1);
    const { canceled, filePath } = await dialog.showSaveDialog(window(), {
      defaultPath: join(usualFolder(context), basename(name)),
      filters: hasProjectName(name) ? PROJECTS : [{ name: extension.toUpperCase(), extensions: [extension || '*'] }],
    });
    return canceled ? undefined : filePath;
  }

  async function askForProject(newName: string | undefined, context: Context): Promise<string | undefined> {
    if (newName === undefined) {
      const defaultPath = usualFolder(context);
      const answer = await dialog.showOpenDialog(window(), {
        defaultPath,
        filters: PROJECTS,
        properties: ['openFile'],
      });
      return answer.canceled ? undefined : answer.filePaths[0];
    }
    const path = await askWhereToSave(`${newName}.headrace`, context);
    return !path || hasProjectName(path) ? path : `${path}.headrace`;
  }

  return {
    'desktop.chooseProject': handler(z.object({ newName: z.string().optional() }), async ({ newName }, context) => {
      const path = await askForProject(newName, context);
      if (path) chosen.add(resolve(path));
      return path;
    }),
    'desktop.chooseFolder': handler(noInput, async (_, context) => {
      const { canceled, filePaths } = await dialog.showOpenDialog(window(), {
        defaultPath: usualFolder(context),
        properties: ['openDirectory'],
      });
      return canceled ? undefined : filePaths[0];
    }),
    'desktop.saveFile': handler(fileSchema, async ({ name, bytes }, context) => {
      const path = await askWhereToSave(name, context);
      if (path) writeChosenFile(path, bytes);
      return Boolean(path);
    }),
    'desktop.chooseFile': handler(z.object({ name: z.string() }), async ({ name }, context) => {
      const path = await askWhereToSave(name, context);
      if (path) chosen.add(resolve(path));
      return path;
    }),
    'desktop.printToPdf': handler(
      z.object({ name: z.string(), html: z.string().optional() }),
      async ({ name, html }, context) => {
        const path = await askWhereToSave(`${name}.pdf`, context);
        if (!path) return false;
        const printing =
          html === undefined ? window().webContents.printToPDF({ ...PAGE, landscape: true }) : printHtml(html);
        writeChosenFile(path, await printing);
        return true;
      },
    ),
  };
}
