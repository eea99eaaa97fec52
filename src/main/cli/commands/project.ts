import { Command } from 'commander';
import { action } from '../action.ts';

const create = new Command('new')
  .description('Create a project')
  .argument('<project>', 'the file to create, NAME.headrace')
  .option('--example <id>', 'start from an example')
  .action(
    action(async (cli, path: string, options: { example?: string }) => {
      const project = await cli.call('project.create', { path, example: options.example });
      cli.print({ path: project.path }, () => `Created ${project.path}`);
    }),
  );

export const projectCommands = [create];
