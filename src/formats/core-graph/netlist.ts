import { type Diagnostic, InputError, type Place, warning } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { type WordLine, wordLines } from '../lines';
import { LENGTH, quoted, readNumber } from '../numbers';
import { type Draft, type DraftCore, type DraftLink, unknownCore } from './draft';

// MCNC's .block and .nets, and the Bookshelf formats that they are a simpler form of.

export interface NamedText {
  name: string;
  text: string;
}

const WIRE_MBPS = 10;
const SUPPLY = /^[ad]?(vdd|vss|vcc|vee|gnd|pow|pwr|power|ground)[\d_]*$/i;
const BANNER = /^(UCLA|UCSC)$/;
const HEADING =
  /^(Outline|Num(Blocks|Terminals|Nodes|Nets|Pins|SoftRectangularBlocks|HardRectilinearBlocks))$/i;

/** The counts that a file states, by lower-case key, and its other lines. */
function sections({ name, text }: NamedText): { stated: Map<string, WordLine>; lines: WordLine[] } {
  const spaced = text.replace(/^([ \t]*(?:Num\w+|Outline|NetDegree))[ \t]*:/gim, '$1 ');
  const all = wordLines(name, spaced).filter(({ words }) => !BANNER.test(words[0]));
  const isHeading = ({ words }: WordLine): boolean => HEADING.test(words[0]);
  return {
    stated: new Map(all.filter(isHeading).map((line) => [line.words[0].toLowerCase(), line])),
    lines: all.filter((line) => !isHeading(line)),
  };
}

/** A count that does not match is how a file that was cut short shows. */
function checkCount(line: WordLine | undefined, found: number, noun: string): void {
  if (line && Number(line.words[1]) !== found)
    throw new InputError(
      `${line.words[0]} is ${line.words[1] ?? 'empty'}, but ${formatCount(found, `${noun} follows`, `${noun}s follow`)}`,
      line.place,
    );
}

function readBlock({ words: [name, kind = '', ...rest], place }: WordLine): DraftCore {
  const number = (text: string | undefined, what: string): number =>
    readNumber(text ?? '', `the ${what} of ${name}`, place, { dimension: LENGTH });
  if (/^softrectangular$/i.test(kind)) {
    const [area, least, most] = ['area', 'least aspect ratio', 'greatest aspect ratio'].map((what, at) =>
      number(rest[at], what),
    );
    const aspect = Math.min(Math.max(1, Math.min(least, most)), Math.max(least, most));
    return { name, widthUm: Math.sqrt(area * aspect), heightUm: Math.sqrt(area / aspect), place };
  }
  if (!/^hardrectilinear$/i.test(kind))
    return { name, widthUm: number(kind, 'width'), heightUm: number(rest[0], 'height'), place };
  const coordinates = rest
    .slice(1)
    .flatMap((word) => word.split(/[(),]/).filter(Boolean))
    .map((text) => number(text, 'corner'));
  if (coordinates.length !== 2 * Number(rest[0]) || coordinates.length === 0)
    throw new InputError(`${name} should have ${rest[0] ?? 'some'} corners, each written (x, y)`, place);
  const span = (axis: number): number => {
    const sorted = coordinates.filter((_, at) => at % 2 === axis).sort((a, b) => a - b);
    return sorted[sorted.length - 1] - sorted[0];
  };
  return { name, widthUm: span(0), heightUm: span(1), place };
}

function readBlocks(file: NamedText, warnings: Diagnostic[]): { cores: DraftCore[]; terminals: Set<string> } {
  const { stated, lines } = sections(file);
  const isOfKind =
    (pattern: RegExp) =>
    ({ words }: WordLine): boolean =>
      words.slice(1).some((word) => pattern.test(word));
  const isTerminal = isOfKind(/^terminal(_NI)?$/i);
  const [terminals, blocks] = [lines.filter(isTerminal), lines.filter((line) => !isTerminal(line))];
  if (blocks.length === 0) throw new InputError('there are no blocks in it', { file: file.name });
  const cores = blocks.map(readBlock);
  const soft = blocks.filter(isOfKind(/^softrectangular$/i));
  checkCount(stated.get('numblocks'), blocks.length, 'block');
  checkCount(stated.get('numnodes'), lines.length, 'node');
  checkCount(stated.get('numsoftrectangularblocks'), soft.length, 'soft block');
  checkCount(stated.get('numhardrectilinearblocks'), blocks.length - soft.length, 'hard block');
  checkCount(stated.get('numterminals'), terminals.length, 'terminal');
  const shaped = soft.at(0) ?? blocks.find(({ words }) => /^hard/i.test(words[1]) && Number(words[2]) > 4);
  if (shaped)
    warnings.push(
      warning(
        'a soft block is made as square as it may be, and a polygon becomes the rectangle around it',
        shaped.place,
      ),
    );
  return { cores, terminals: new Set(terminals.map(({ words }) => words[0])) };
}

interface Net {
  degree: WordLine;
  pins: WordLine[];
}

function readNets(file: NamedText): Net[] {
  const { stated, lines } = sections(file);
  const nets: Net[] = [];
  for (const line of lines) {
    if (/^NetDegree$/i.test(line.words[0])) nets.push({ degree: line, pins: [] });
    else if (nets.length > 0) nets[nets.length - 1].pins.push(line);
    else throw new InputError(`expected NetDegree before ${quoted(line.words[0])}`, line.place);
  }
  for (const { degree, pins } of nets) checkCount(degree, pins.length, 'pin');
  checkCount(stated.get('numnets'), nets.length, 'net');
  return nets;
}

/** Each net is one wire from its driver to each other core on it. */
export function draftOfNetlist(blocks: NamedText, netFile: NamedText): Draft {
  const warnings: Diagnostic[] = [];
  const { cores, terminals } = readBlocks(blocks, warnings);
  const known = new Set(cores.map(({ name }) => name));
  const links = new Map<string, DraftLink & { mbps: number }>();
  const addWire = (source: string, target: string, isDirected: boolean, place: Place): void => {
    const key = `${source} ${target}`;
    const link = links.get(key) ?? (isDirected ? undefined : links.get(`${target} ${source}`));
    if (link) link.mbps += WIRE_MBPS;
    else links.set(key, { source, target, mbps: WIRE_MBPS, place });
  };
  let supplies = 0;
  for (const { degree, pins } of readNets(netFile)) {
    const stranger = pins.find(({ words: [name] }) => !known.has(name) && !terminals.has(name));
    if (stranger) throw unknownCore(stranger.words[0], [...known], stranger.place);
    const onCores = pins.filter(({ words }) => known.has(words[0]));
    const names = [
      degree.words[2] ?? '',
      ...pins.flatMap(({ words: [name] }) => (known.has(name) ? [] : name)),
    ];
    if (names.some((name) => SUPPLY.test(name))) {
      supplies++;
      continue;
    }
    const output = onCores.find(({ words }) => /^O:?$/.test(words[1]));
    const driver = (output ?? onCores.at(0))?.words[0] ?? '';
    for (const name of new Set(onCores.map(({ words }) => words[0])))
      if (name !== driver) addWire(driver, name, output !== undefined, degree.place);
  }
  const leftOut = [
    ...(terminals.size > 0 ? [formatCount(terminals.size, 'terminal')] : []),
    ...(supplies > 0 ? [formatCount(supplies, 'power net')] : []),
  ];
  warnings.push(
    warning(
      `sizes are assumed to be in µm${leftOut.length > 0 ? `; left out: ${leftOut.join(' and ')}` : ''}`,
      { file: blocks.name },
    ),
    warning(
      `nets have no bandwidth, so each is assumed to carry ${WIRE_MBPS} Mbps from its output pin, or else its first core, to each of its other cores`,
      { file: netFile.name },
    ),
  );
  return { file: blocks.name, cores, links: [...links.values()], warnings };
}
