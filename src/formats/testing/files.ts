import { strToU8, zipSync } from 'fflate';
import type { SourceFile } from '../../model/source-file';
import { readCoreGraph } from '../core-graph/read';

export type Files = Record<string, SourceFile['content']>;

export const filesOf = (files: Files): SourceFile[] =>
  Object.entries(files).map(([name, content]) => ({ name, content }));

/** A reading in a form that is easy to compare. */
export function read(files: Files) {
  const { graph, warnings } = readCoreGraph(filesOf(files));
  const name = (index: number) => graph.cores[index].name;
  return {
    cores: graph.cores.map((core) => `${core.name} ${core.role} ${core.widthUm}x${core.heightUm}`),
    links: graph.links.map(({ source, target, mbps }) => `${name(source)}>${name(target)} ${mbps}`),
    notes: warnings.map(({ message }) => message).join('\n'),
  };
}

type Cell = string | number | null | { xml: string };

/** An .xlsx as Excel lays it out, with shared strings and without empty cells. Style 1 shows a date. */
export function workbook(sheets: Record<string, Cell[][]>): Uint8Array {
  const strings: string[] = [];
  const cellXml = (cell: Cell, reference: string) => {
    if (cell === null) return '';
    if (typeof cell === 'object') return `<c r="${reference}" ${cell.xml}</c>`;
    if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
    return `<c r="${reference}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
  };
  const rowXml = (row: Cell[], index: number) =>
    `<row r="${index + 1}">${row.map((cell, column) => cellXml(cell, `${'ABCDEFGH'[column]}${index + 1}`)).join('')}</row>`;
  const names = Object.keys(sheets);
  const parts = {
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="rId${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="rId${at}" Target="worksheets/sheet${at}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="16"/></cellXfs></styleSheet>',
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), {
    mtime: '2020-01-01',
  });
}

/** One small design in each format. */
export const SAMPLES = {
  edges: { 'a.csv': 'source,target,weight\ncpu,ram,1400\ncpu,"uart",0.5\ndma,ram,64\n' },
  matrix: { 'a.csv': ';cpu;ram;dma\ncpu;0;1,5;0\nram;0;0;0\ndma;2;64;0\n' },
  bareMatrix: { 'a.txt': '0 5 0 1\n5 0 2 0\n0 2 0 0\n1 0 0 0\n' },
  workbook: {
    'a.xlsx': workbook({
      Links: [
        ['source', 'target', 'mbps'],
        ['cpu', 'ram', 1400],
      ],
    }),
  },
  app: { 'a.app': '# tasks\n4\n\n0 1 70\n1 2 362' },
  dot: {
    'a.dot':
      'digraph soc {\n  cpu [role=master, width="2 mm"];\n  subgraph s { edge [mbps=5]; cpu -> {ram rom} }\n}\n',
  },
  yaml: {
    'a.yaml':
      'format: paretoscope-core-graph\nversion: 1\ncores:\n  - &c { name: cpu, role: master, width: 1.2 mm, height: 800 }\n  - name: ram\nlinks:\n  - { source: cpu, target: ram, mbps: 1.4 Gbps }\n',
  },
  json: { 'a.json': '{"links": [{"source": 1, "target": 2, "mbps": "200 MB/s"}]}' },
  mcnc: {
    'a.block':
      'Outline: 90 90\r\nNumBlocks: 3\r\nNumTerminals: 2\r\n\r\na \t10\t20\r\nb 30 40\r\nc 5 5\r\n\r\nVDD terminal 0 0\r\np1 terminal 1 1\r\n',
    'a.nets':
      'NumNets: 4\nNetDegree: 3\nVDD\nb\nc\nNetDegree: 4\np1\na\nb\nc\nNetDegree: 2\nb\na\nNetDegree: 2\np1\nc\n',
  },
  bookshelf: {
    'a.aux': 'BlockPlacement : a.blocks a.nets a.pl\n',
    'a.blocks':
      'UCSC blocks 1.0\n# made up\nNumSoftRectangularBlocks : 1\nNumHardRectilinearBlocks : 1\nNumTerminals : 1\n\nsb0 hardrectilinear 4 (0, 0) (0, 33) (43, 33) (43, 0)\nsb1 softrectangular 400 0.5 2.0\np1 terminal\n',
    'a.nets': 'UCLA nets 1.0\nNumNets : 1\nNumPins : 3\nNetDegree : 3 n0\np1 B\nsb0 I : %-50.0 %0.0\nsb1 O\n',
    'a.pl': 'UCLA pl 1.0\nsb0 0 0\n',
  },
} satisfies Record<string, Files>;

export const CANDIDATE_SAMPLES = {
  regions: { 'a.csv': 'name,parent,merit,cost\nloop,f,-3,0\nf,,60,35\nf,,80.5,50\n' },
  accelSeeker: { 'a.txt': 'p\tf\t90\t40\t0,1,\np g -5 2.5\np f 120 70 1, 0\np f 10 1 2\nq f 7 3 0,\n' },
} satisfies Record<string, Files>;
