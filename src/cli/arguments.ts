import { parseArgs } from 'node:util';
import type { BuildOptions } from '../model/source-file';

/** The command itself is wrong, as opposed to a file that it names. */
export class UsageError extends Error {}

export const USAGE = `Usage:
  paretoscope [--port N]           serve the app on loopback and print its address
  paretoscope list                 the studies, their knobs and their examples
  paretoscope run STUDY FILE…      solve a study; or give --example ID in place of files
  paretoscope run DESIGN           solve a saved design file or a shared link
  paretoscope sweep STUDY INPUT…   solve a grid of knobs over each input, on all cores
  paretoscope export [STUDY] FILE… write the selected design as Verilog, with testbenches
  paretoscope characterize LIB     print a technology file for a Liberty cell library
  paretoscope profile FILE.c…      the region tree with its counts; or --example ID
  paretoscope technology           print the built-in technology file

Options:
  --set KNOB=VALUE                 set a knob; repeatable
  --force KEY, --forbid KEY        force or forbid a choice; repeatable
  --format table|json|csv          how to print the result (default: table)
  --export ID                      print one of the study's files of the selected design
  -I DIR                           search DIR for headers; repeatable
  -D NAME[=VALUE]                  define a macro; repeatable
  --arg WORD                       pass an argument to the C program; repeatable
  -- WORD…                         pass all that follows to the C program
  --stdin FILE                     feed FILE to the C program's standard input
  --jobs N                         use N threads; the result is the same
  -h, --help    --version

Options of sweep:
  --set KNOB=A,B,C                 or a range: 1..8, 0..1:0.25, 1..64:x2
  --example ID                     an example as a further input, or all; repeatable
  --with FILE                      add FILE to every input; repeatable
  --out FILE                       write .csv or .jsonl, and resume what is there
  --shard I/N                      do only one of N parts

Options of export and characterize:
  --out PATH                       the folder for export; a file for characterize
  --force                          overwrite files that are there; force a choice with --force=KEY
`;

const FORMATS = ['table', 'json', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

const OPTIONS = {
  set: { type: 'string', multiple: true },
  force: { type: 'string', multiple: true },
  forbid: { type: 'string', multiple: true },
  example: { type: 'string', multiple: true },
  with: { type: 'string', multiple: true },
  shard: { type: 'string' },
  jobs: { type: 'string' },
  out: { type: 'string' },
  format: { type: 'string' },
  export: { type: 'string' },
  include: { type: 'string', short: 'I', multiple: true },
  define: { type: 'string', short: 'D', multiple: true },
  arg: { type: 'string', multiple: true },
  stdin: { type: 'string' },
  port: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

export interface Invocation {
  command: string;
  operands: string[];
  /** The names of the options that were given. */
  given: string[];
  settings: [knob: string, text: string][];
  forced: string[];
  forbidden: string[];
  /** The last of `examples`. */
  example?: string;
  examples: string[];
  companions: string[];
  shard?: string;
  jobs?: string;
  out?: string;
  overwrites: boolean;
  format: Format;
  export?: string;
  build: BuildOptions;
  port?: string;
}

function splitSetting(setting: string): [string, string] {
  const at = setting.indexOf('=');
  if (at < 1) throw new UsageError(`--set takes KNOB=VALUE, not ${setting}`);
  return [setting.slice(0, at), setting.slice(at + 1)];
}

export function parseInvocation(words: string[]): Invocation {
  const split = words.includes('--') ? words.indexOf('--') : words.length;
  // To the commands that write files, --force by itself is leave to overwrite them.
  const writes = ['export', 'characterize'].includes(words[0]);
  const args = words.slice(0, split).filter((word) => !writes || word !== '--force');
  let parsed: ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message.replace(/\. To specify a positional.*/s, ''));
  }
  const { values, positionals } = parsed;
  // A sweep's JSON is one line for each run.
  const named = positionals[0] === 'sweep' && values.format === 'jsonl' ? 'json' : (values.format ?? 'table');
  const format = FORMATS.find((known) => known === named);
  if (!format) throw new UsageError(`--format takes ${FORMATS.join(', ')}, not ${values.format}`);
  return {
    command: values.help ? 'help' : values.version ? 'version' : (positionals[0] ?? 'serve'),
    operands: positionals.slice(1),
    given: Object.keys(values),
    settings: (values.set ?? []).map(splitSetting),
    forced: values.force ?? [],
    forbidden: values.forbid ?? [],
    example: values.example?.at(-1),
    examples: values.example ?? [],
    companions: values.with ?? [],
    shard: values.shard,
    jobs: values.jobs,
    out: values.out,
    overwrites: args.length < split,
    format,
    export: values.export,
    build: {
      includeDirectories: values.include ?? [],
      defines: values.define ?? [],
      arguments: [...(values.arg ?? []), ...words.slice(split + 1)],
      ...(values.stdin === undefined ? {} : { stdin: values.stdin }),
    },
    port: values.port,
  };
}
