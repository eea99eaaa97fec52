// The system's own dialogs are out of Playwright's reach, so these press real keys, in whatever window has the focus.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const run = (command: string, ...args: string[]) => promisify(execFile)(command, args, { timeout: 60_000 });

const appleScript = (...lines: string[]) =>
  run('osascript', ...['tell application "System Events"', ...lines, 'end tell'].flatMap((line) => ['-e', line]));

const sendKeys = (keys: string) =>
  run(
    'powershell',
    '-NoProfile',
    '-Command',
    `Add-Type -AssemblyName System.Windows.Forms; [Windows.Forms.SendKeys]::SendWait('${keys.replaceAll("'", "''")}')`,
  );

/** Answers the dialog that opens or saves a file. */
export async function typePath(path: string) {
  if (process.platform === 'win32') await sendKeys(`%n${path.replace(/[+^%~(){}[\]]/g, '{$&}')}{ENTER}`);
  else if (process.platform === 'darwin') {
    const goTo = ['keystroke "g" using {command down, shift down}', `keystroke ${JSON.stringify(path)}`];
    await appleScript(...[...goTo, 'keystroke return', 'keystroke return'].flatMap((line) => [line, 'delay 2']));
  } else {
    await run('xdotool', 'key', 'ctrl+l', 'ctrl+a', 'type', '--delay', '40', path);
    await run('xdotool', 'sleep', '1', 'key', 'Return');
  }
}

export async function pressEscape() {
  if (process.platform === 'win32') await sendKeys('{ESC}');
  else if (process.platform === 'darwin') await appleScript('key code 53');
  else await run('xdotool', 'key', 'Escape');
}
