import { Argument, type Command } from 'commander';
import { resolutionSchema, type WriteStatus } from '../../core/writes.js';
import { Api, apiCommand, path, type ApiOptions } from '../api.js';
import { print } from '../output.js';

export function resolveCommand(): Command {
  return apiCommand('resolve', 'decide on a write whose outcome is unknown')
    .argument('<write-id>')
    .addArgument(
      new Argument('<decision>', 'retry sends it again; the others close it').choices(
        resolutionSchema.shape.decision.options,
      ),
    )
    .option('--confirm-not-received', 'with failed: you have made sure that the provider does not have it')
    .action(async (id: string, decision: string, options: ApiOptions & { confirmNotReceived?: true }) => {
      const write = await Api.find(options).call<WriteStatus>('POST', path`/v1/writes/${id}/resolve`, {
        decision,
        confirm_not_received: options.confirmNotReceived,
      });
      print(options, write, ({ status }) => `The write is ${status}.`);
    });
}
