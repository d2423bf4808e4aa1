import type { SourceFile } from '../../model/source-file';

/** The operators and memory units that an export's modules use, in one file. */
export function libraryFiles(library: ReadonlyMap<string, string>): SourceFile[] {
  const modules = [...library].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, text]) => text);
  return modules.length > 0 ? [{ name: 'ps_library.v', content: modules.join('\n') }] : [];
}

/** Says how to run each testbench among `files`, after some lines on what they are. */
export function withReadme(files: readonly SourceFile[], lines: readonly string[]): SourceFile[] {
  const verilog = files.map(({ name }) => name).filter((name) => name.endsWith('.v'));
  const design = verilog.filter((name) => !name.startsWith('tb_'));
  const commands = verilog
    .filter((name) => name.startsWith('tb_'))
    .map(
      (name) =>
        `  iverilog -s ${name.slice(0, -2)} -o simulation ${[name, ...design].join(' ')} && vvp simulation`,
    );
  const how = commands.length > 0 ? ['', 'To simulate, in this folder:', '', ...commands] : [];
  return [...files, { name: 'README.txt', content: `${[...lines, ...how].join('\n')}\n` }];
}
