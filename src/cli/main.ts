import { version } from '../../package.json';
import { InputError } from '../model/input-error';
import { DEFAULT_TECHNOLOGY } from '../model/technology';
import { type Invocation, parseInvocation, USAGE, UsageError } from './arguments';
import { characterize } from './characterize';
import { exportHardware } from './export';
import { list } from './list';
import { profile } from './profile';
import { run } from './run';
import { serve } from './serve';
import { sweep } from './sweep';
import { printable } from './table';

interface Command {
  perform(invocation: Invocation): string | Promise<string>;
  /** Absent where anything goes. */
  options?: string[];
  takesOperands?: true;
}

const INPUT_OPTIONS = ['example', 'format', 'include', 'define', 'arg', 'stdin'];

const COMMANDS = new Map<string, Command>([
  ['serve', { perform: serve, options: ['port'] }],
  ['list', { perform: list, options: ['format'] }],
  [
    'run',
    {
      perform: run,
      options: [...INPUT_OPTIONS, 'set', 'force', 'forbid', 'export', 'jobs'],
      takesOperands: true,
    },
  ],
  [
    'sweep',
    {
      perform: sweep,
      options: [...INPUT_OPTIONS, 'set', 'force', 'forbid', 'with', 'out', 'shard', 'jobs'],
      takesOperands: true,
    },
  ],
  [
    'export',
    {
      perform: exportHardware,
      options: [
        ...INPUT_OPTIONS.filter((option) => option !== 'format'),
        'set',
        'force',
        'forbid',
        'out',
        'jobs',
      ],
      takesOperands: true,
    },
  ],
  ['characterize', { perform: characterize, options: ['out'], takesOperands: true }],
  ['profile', { perform: profile, options: INPUT_OPTIONS, takesOperands: true }],
  ['technology', { perform: () => `${JSON.stringify(DEFAULT_TECHNOLOGY, null, 2)}\n`, options: [] }],
  ['help', { perform: () => USAGE, takesOperands: true }],
  ['version', { perform: () => `${version}\n`, takesOperands: true }],
]);

function dispatch(invocation: Invocation): string | Promise<string> {
  const { command: name, given, operands } = invocation;
  const command = COMMANDS.get(name);
  if (!command) throw new UsageError(`there is no command ${name}`);
  const stray = given.find((option) => command.options && !command.options.includes(option));
  if (stray) throw new UsageError(`${name} does not take --${stray}`);
  if (operands.length > 0 && !command.takesOperands)
    throw new UsageError(`${name} does not take ${operands[0]}`);
  return command.perform(invocation);
}

// A reader such as `head` may close the pipe early, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  process.stdout.write(await dispatch(parseInvocation(process.argv.slice(2))));
} catch (error) {
  if (!(error instanceof UsageError || error instanceof InputError)) throw error;
  console.error(
    printable(
      error instanceof UsageError ? `paretoscope: ${error.message}\nSee paretoscope --help.` : error.message,
    ),
  );
  process.exitCode = error instanceof UsageError ? 2 : 1;
}
