import { InputError } from '../../../core/base/errors.ts';
import { LARGEST_FILE_BYTES, safeFileName, type FileContent } from '../../../core/base/protocol.ts';
import { callHost } from './client.ts';
import { bridge } from './transport.ts';

/** For a file that was dropped or pasted. */
export async function fileContent(file: File): Promise<FileContent> {
  if (file.size > LARGEST_FILE_BYTES) {
    throw new InputError(`${file.name} is larger than the limit of ${LARGEST_FILE_BYTES / 1e6} MB.`);
  }
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

export async function fileContents(list: FileList | null | undefined): Promise<FileContent[]> {
  const files = [...(list ?? [])];
  if (files.length > 1 && files.reduce((total, { size }) => total + size, 0) > LARGEST_FILE_BYTES)
    throw new InputError(`Together the files are larger than the limit of ${LARGEST_FILE_BYTES / 1e6} MB.`);
  return Promise.all(files.map(fileContent));
}

async function askForFiles(settings: { accept?: string; multiple?: boolean }): Promise<FileContent[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...settings });
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  return fileContents(input.files);
}

/** Call it straight from a click. `accept` is as for a file input: ".csv,.xlsx". */
export async function pickFile(accept = ''): Promise<FileContent | undefined> {
  return (await askForFiles({ accept })).at(0);
}

export function pickFiles(): Promise<FileContent[]> {
  return askForFiles({ multiple: true });
}

function download(href: string, name: string): void {
  Object.assign(document.createElement('a'), { href, download: safeFileName(name) }).click();
}

/** False if the user declined. A browser does not tell, and there it is always true. */
export async function saveFile({ name, bytes }: FileContent): Promise<boolean> {
  if (bridge) return callHost('desktop.saveFile', { name: safeFileName(name), bytes });
  const href = URL.createObjectURL(new Blob([new Uint8Array(bytes)], { type: 'application/octet-stream' }));
  download(href, name);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return true;
}

/** For a file too large to pass through the page: `write` has the backend write it at `path`. */
export async function saveLargeFile(name: string, write: (path: string) => Promise<unknown>): Promise<void> {
  if (bridge) {
    const path = await callHost('desktop.chooseFile', { name: safeFileName(name) });
    if (path) await write(path);
    return;
  }
  const { path, address } = await callHost('browser.reserveDownload', undefined);
  await write(path);
  download(address, name);
}

/** Prints a self-contained document, or else the screen: to a PDF file on the desktop, and by its dialog in a browser. */
export async function printToPdf(name: string, html?: string): Promise<boolean> {
  if (bridge) return callHost('desktop.printToPdf', { name: safeFileName(name), html });
  if (html === undefined) {
    print();
    return true;
  }
  document.getElementById('printout')?.remove();
  const frame = Object.assign(document.createElement('iframe'), { id: 'printout', title: name, inert: true });
  frame.sandbox.add('allow-same-origin', 'allow-modals');
  frame.style.cssText = 'position: fixed; width: 0; height: 0; border: 0';
  frame.srcdoc = html;
  await new Promise((resolve) => {
    frame.onload = resolve;
    document.body.append(frame);
  });
  frame.contentWindow?.print();
  return true;
}
