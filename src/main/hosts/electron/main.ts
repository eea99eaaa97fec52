import { log } from '../../api/log.ts';
import { homeFolder } from '../../locations.ts';
import { startDesktop } from './desktop.ts';

process.on('uncaughtExceptionMonitor', (error) => log(homeFolder(), String(error?.stack ?? error)));

// Not awaited: Electron becomes ready only after this module has finished loading.
void startDesktop(process.argv);
