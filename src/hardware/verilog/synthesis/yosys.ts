import type { Liberty } from '../../../formats/liberty';
import { InputError } from '../../../model/input-error';

/** Runs a script on some files, and gives all that Yosys printed. It does not throw if the script fails. */
export type Yosys = (script: string, files: Record<string, string>) => Promise<string>;

/** What abc does to the logic between registers. */
const MAPPINGS = {
  small: 'strash;dc2;amap;topo;stime,-p',
  fast: 'strash;dc2;map;topo;buffer,-p;upsize;dnsize;stime,-p',
};
export type Mapping = keyof typeof MAPPINGS;

export interface Synthesised {
  areaUm2: number;
  /** Of the slowest way between registers, without the registers themselves or any wire. */
  delayNs: number;
}

function complaintOf(log: string, { file }: Liberty): InputError {
  const message = /ERROR: (.*)/.exec(log)?.[1] ?? log.trim().split('\n').at(-1);
  const line = /liberty file on line (\d+)/i.exec(log)?.[1];
  return new InputError(`Yosys could not map to this library: ${message}`, {
    file,
    line: line ? Number(line) : undefined,
  });
}

/**
 * Synthesises some modules, each flat and by itself, once for each mapping. Modules whose names match
 * `leftOut` stay black boxes, and count for nothing.
 */
export async function synthesise(
  yosys: Yosys,
  liberty: Liberty,
  { verilog, tops, leftOut }: { verilog: string; tops: readonly string[]; leftOut?: string },
  mappings: readonly Mapping[] = ['small'],
): Promise<Map<string, Synthesised>[]> {
  const script = [
    'read_verilog design.v',
    ...(leftOut ? [`blackbox ${leftOut}`] : []),
    `hierarchy${tops.length === 1 ? ` -top ${tops[0]}` : ''}`,
    ...[
      'proc',
      'flatten',
      'opt -nosdff',
      'wreduce',
      'opt_clean',
      'alumacc',
      'memory',
      'opt -fast -full -nosdff',
    ],
    ...['techmap', 'opt -fast -nosdff', 'dfflibmap -liberty cells.lib', 'design -save generic'],
    ...mappings.flatMap((mapping) => [
      `log MAPPING ${mapping}`,
      'design -load generic',
      `abc -liberty cells.lib -script +${MAPPINGS[mapping]}`,
      'opt_clean',
      'stat -liberty cells.lib',
    ]),
  ];
  const log = await yosys(script.join('\n'), { 'design.v': verilog, 'cells.lib': liberty.text });
  const sections = log.split(/^MAPPING \w+$/m).slice(1);
  if (sections.length < mappings.length) throw complaintOf(log, liberty);
  return sections.map((section) => {
    const mapped = section.split('Extracting gate netlist of module');
    return new Map(
      tops.map((top) => {
        const area = section.split(`Chip area for module '\\${top}':`).at(1);
        if (area === undefined) throw complaintOf(section, liberty);
        const timing = mapped.find((part) => part.startsWith(` \`\\${top}'`)) ?? '';
        return [
          top,
          {
            areaUm2: parseFloat(area),
            delayNs: Number(/Delay =\s*([\d.]+) ps/.exec(timing)?.[1] ?? 0) / 1000,
          },
        ];
      }),
    );
  });
}
