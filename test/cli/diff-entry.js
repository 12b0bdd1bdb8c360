// The built diff command alone, for tests that need a real process.
import { diffCommand } from '../../dist/cli/commands/diff.js';

await diffCommand().parseAsync();
