import { writeCsv } from '../formats/csv-output';
import { type RegionReport, reportLoop, reportRegion } from '../hardware/profile-report';
import { SoftwareTime } from '../hardware/software-time';
import type { Driver, Program } from '../model/program';
import { regionName } from '../model/program-queries';
import { formatCount, formatPercent } from '../model/quantity';
import { programInput } from '../studies/program-input';
import { requireStudy } from '../studies/registry';
import type { Invocation } from './arguments';
import { namedSources } from './open-input';
import { nodeServices, printWarnings } from './services';
import { formatTable, printable } from './table';

const CSV_COLUMNS = [
  'id',
  'parent',
  'kind',
  'function',
  'file',
  'line',
  'label',
  'entries',
  'iterations',
  'cycles',
  'forbidden',
] as const;

function describeDriver({ entries, settings }: Driver): string {
  const flags = settings.map(({ macro, value }) => `-D ${macro}=${value}`).join(' ');
  return printable(
    `There is no main, so a generated driver called ${entries.join(', ')}, as with ${flags}. --format json gives its text.\n`,
  );
}

function treeTable(program: Program, regions: RegionReport[]): string {
  const depths: number[] = [];
  const own = regions.filter(({ parent, file }) => parent === null || file !== program.driver?.file);
  const rows = own.map(({ id, parent, kind, file, line, entries, iterations, cycles, forbidden }) => {
    depths[id] = parent === null ? 0 : depths[parent] + 1;
    return [
      String(id),
      '  '.repeat(depths[id]) + regionName(program, id),
      file ? `${file}:${line}` : '',
      formatCount(entries),
      iterations === undefined ? '' : formatCount(iterations),
      formatPercent(cycles / regions[0].cycles),
      kind === 'block' && forbidden ? `stays in software: ${forbidden}` : '',
    ];
  });
  const summary = `Exit status ${program.exitCode}; an estimated ${formatCount(regions[0].cycles)} CPU cycles.\n`;
  return `${formatTable([['id', 'region', 'source', 'entries', 'iterations', 'time', ''], ...rows], 'rllrrrl')}\n${summary}${program.driver ? describeDriver(program.driver) : ''}`;
}

export async function profile(invocation: Invocation): Promise<string> {
  const sources = await namedSources(requireStudy('accelerators'), invocation.operands, invocation);
  const { program, technology, warnings } = await programInput.read(sources, nodeServices);
  printWarnings(warnings);
  // The table is about the user's code; JSON and CSV count a generated driver too.
  const time = new SoftwareTime(program, technology.cpu, invocation.format === 'table' ? 'main' : null);
  const regions = program.regions.map((_, id) => reportRegion(time, id));
  if (invocation.format === 'table') return treeTable(program, regions);
  if (invocation.format === 'csv')
    return writeCsv(
      [...CSV_COLUMNS],
      regions.map((region) => CSV_COLUMNS.map((column) => region[column])),
    );
  const { exitCode, stdout, stderr, lines, driver } = program;
  const loops = program.loops.map((_, id) => reportLoop(time, id));
  return `${JSON.stringify({ exitCode, stdout, stderr, regions, loops, lines, driver }, null, 2)}\n`;
}
