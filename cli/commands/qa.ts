import { Command } from 'commander';

export function qaCommand(): Command {
  return new Command('qa');
}
