import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../core/base/errors.ts';
import { showInBrowser } from '../browser/show.ts';
import { hasDisplay, runElectron, whyNoWindow } from '../electron/binary.ts';
import { warn } from '../../terminal/action.ts';
import { wholeNumber } from '../../terminal/options.ts';
import { onStopSignals } from '../../terminal/signals.ts';

interface Options {
  browser?: boolean;
  port?: number;
  json?: boolean;
}

async function serve(project: string | undefined, { port, json }: Options): Promise<void> {
  const stopped = new Promise<void>((stop) => onStopSignals(stop));
  // Node's HTTP modules would slow the start of every other command.
  const { startBrowserHost } = await import('../browser/server.ts');
  const host = await startBrowserHost({ project, port });
  const { address } = host;
  console.log(json ? JSON.stringify({ address }) : `Headrace is at ${address}\nPress Ctrl-C to stop it.`);
  if (!json && process.stdout.isTTY && hasDisplay()) showInBrowser(address);
  await stopped;
  await host.close();
}

export const openCommand = new Command('open')
  .description('Open the app (the default command)')
  .argument('[project]')
  .option('--browser', 'serve the app to a web browser on this computer')
  .option('--port <number>', 'the port for --browser (default: any free one)', wholeNumber(0, 65535))
  .action(async (path: string | undefined, options: Options) => {
    if (path && !existsSync(path)) throw new InputError(`${path} does not exist. "headrace new" creates a project.`);
    const project = path && resolve(path);
    if (!options.browser && options.port === undefined) {
      const reason = whyNoWindow() ?? (await runElectron(project ? [`--project=${project}`] : [], warn));
      if (!reason) return;
      warn(`Headrace cannot open its own window here, because ${reason}. It runs in your web browser instead.`);
    }
    await serve(project, options);
  });
