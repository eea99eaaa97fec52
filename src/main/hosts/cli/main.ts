import { CommanderError } from 'commander';
import { existsSync } from 'node:fs';
import { toFailure } from '../../../core/base/protocol.ts';
import { EXIT, warn } from '../../terminal/action.ts';
import { program } from './program.ts';

/** Nothing, or a project, opens the app. A misspelt command stays wrong usage. */
function withDefaultCommand(args: string[]): string[] {
  const [first] = args;
  if (first === undefined) return ['open'];
  if (program.commands.some((command) => command.name() === first)) return args;
  return /^--(browser|port)|\.headrace$/i.test(first) || existsSync(first) ? ['open', ...args] : args;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.wrongUsage;
  const { kind, message, stack } = toFailure(error);
  if (kind === 'defect') {
    warn(`Headrace failed, through no fault of your input.\n${stack ?? message}`);
    return EXIT.defect;
  }
  warn(message);
  return kind === 'cancelled' ? EXIT.interrupted : EXIT.badInput;
}

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
// A terminal that has been closed must not keep a command from saving.
process.stderr.on('error', () => undefined);

try {
  await program.parseAsync(withDefaultCommand(process.argv.slice(2)), { from: 'user' });
} catch (error) {
  process.exitCode = report(error);
}
