import type { NamedGraph } from '../../../model/dataflow';
import { type Diagnostic, diagnosticsOf, InputError, warning } from '../../../model/input-error';
import { formatCount } from '../../../model/quantity';
import { baseName, type SourceFile } from '../../../model/source-file';
import { cached } from '../../../search/collections';
import { quoted } from '../../numbers';
import { GraphDraft, type Signal } from '../draft';
import { BlockReader } from './block-reader';
import { BLOCK_RULES } from './blocks';
import type { Block } from './diagram';
import { readDiagram } from './files';

const SOURCES =
  `Sin Step Clock DigitalClock DiscretePulseGenerator SignalGenerator RandomNumber UniformRandomNumber
  FromWorkspace FromFile FromSpreadsheet`.split(/\s+/);
const SINKS = 'Scope Display ToWorkspace ToFile Record SpectrumAnalyzer TimeScope'.split(' ');
const BUNDLES = ['Mux', 'BusCreator'];

const isSource = ({ type, library = '' }: Block): boolean =>
  SOURCES.includes(type) || /sources\/|srcs/i.test(library);
const isSink = ({ type, library = '' }: Block): boolean =>
  SINKS.includes(type) || /sinks\/|snks/i.test(library);
const portOf = ({ parameters }: Block): string => parameters.get('Port') ?? '1';
const tagOf = ({ parameters }: Block): string => parameters.get('GotoTag') ?? 'A';
const listOf = (blocks: Block[]): string => blocks.map(({ path }) => quoted(path)).join(', ');

/** Works back from the outputs, so that a block which only feeds a scope need not be supported. */
class Tracer {
  readonly draft = new GraphDraft('f32');
  readonly sources: Block[] = [];
  private readonly wires = new Map<string, { wire: Signal; block: Block; port: string }>();

  constructor(
    private readonly blocks: Block[],
    private readonly warnings: Diagnostic[],
  ) {}

  inputOf(block: Block, port: string): Signal {
    const driver = block.inputs.get(port);
    if (!driver) {
      this.warnings.push(
        warning(`input ${port} of ${quoted(block.path)} is not connected, and is taken as zero`, block.place),
      );
      return this.draft.constant(0, block.place);
    }
    const { path, place } = driver.block;
    return cached(this.wires, `${path} ${driver.port}`, () => ({
      ...driver,
      wire: this.draft.wire({ label: path, place }),
    })).wire;
  }

  /** Drives every wire that has been asked for, and names all the blocks that cannot be read. */
  trace(): void {
    const errors = new Map<Block, Diagnostic[]>();
    for (const { wire, block, port } of this.wires.values()) {
      try {
        wire.operands = [this.outputOf(block, port)];
      } catch (error) {
        errors.set(block, diagnosticsOf(error));
        for (const input of block.inputs.keys()) this.inputOf(block, input);
      }
    }
    if (errors.size > 0) throw new InputError([...errors.values()].flat());
  }

  private outputOf(block: Block, port: string): Signal {
    const { type, parent, children, path, place } = block;
    const notes = new Set<string>();
    const reader: BlockReader = new BlockReader(
      block,
      this.draft,
      (input) => this.inputOf(block, String(input)),
      (note) => notes.add(note),
    );
    const commented = reader.text('Commented', 'off');
    if (commented !== 'off') return commented === 'through' ? this.inputOf(block, port) : reader.value('0');
    if (type === 'Inport' && parent) return this.inputOf(parent, portOf(block));
    if (isSource(block)) this.sources.push(block);
    if (type === 'Inport' || isSource(block))
      return this.draft.input(port === '1' ? path : `${path}:${port}`, place);
    if (type === 'SubSystem') {
      const control = children.find((child) =>
        /^(Enable|Trigger|Action|Reset)Port$|Iterator$|^ForEach$/.test(child.type),
      );
      if (control) reader.refuse(`runs under the control of its ${control.type}, which is not supported`);
      const outport = children.find((child) => child.type === 'Outport' && portOf(child) === port);
      return this.inputOf(outport ?? reader.refuse(`has no Outport ${port}`), '1');
    }
    if (type === 'From') {
      const gotos = this.blocks.filter((other) => other.type === 'Goto' && tagOf(other) === tagOf(block));
      const goto = gotos.find((other) => other.parent === parent) ?? gotos.at(0);
      return this.inputOf(goto ?? reader.refuse(`has no Goto with the tag ${tagOf(block)}`), '1');
    }
    const signal = (BLOCK_RULES.get(type) ?? reader.refuse('is not supported'))(reader);
    for (const note of notes) this.warnings.push(warning(`${quoted(path)} ${note}`, place));
    return signal;
  }
}

/** The ports that a sink shows, looking through the blocks that only bundle signals for it. */
function shownBy(sink: Block): { block: Block; port: string }[] {
  const holders = new Set([sink]);
  const ports: { block: Block; port: string }[] = [];
  for (const block of holders)
    for (const [port, driver] of block.inputs) {
      if (BUNDLES.includes(driver.block.type)) holders.add(driver.block);
      else if (!isSource(driver.block)) ports.push({ block, port });
    }
  return ports;
}

/** The whole model as one graph. Its outputs are its Outports, or without any what its scopes show. */
export function readSimulink(file: SourceFile, warnings: Diagnostic[]): NamedGraph[] {
  const { blocks, annotations } = readDiagram(file);
  const place = { file: file.name };
  const tracer = new Tracer(blocks, warnings);
  const outports = blocks.filter(({ type, parent }) => type === 'Outport' && !parent);
  const sinks = blocks.filter(isSink);
  const ends = outports.length > 0 ? outports.map((block) => ({ block, port: '1' })) : sinks.flatMap(shownBy);
  if (ends.length === 0)
    throw new InputError('the model has no Outport, and no scope that shows a result', place);
  for (const { block, port } of ends)
    tracer.draft.output(tracer.inputOf(block, port), {
      label: block.inputs.size > 1 ? `${block.path}:${port}` : block.path,
      place: block.place,
    });
  tracer.trace();
  const notes = [
    tracer.sources.length > 0 && `sources are taken as inputs: ${listOf(tracer.sources)}`,
    sinks.length > 0 &&
      `scopes and other sinks are passed over${outports.length > 0 ? '' : ', and what they show is taken as the outputs'}: ${listOf(sinks)}`,
    annotations > 0 && `passed over ${formatCount(annotations, 'annotation')}`,
  ];
  warnings.push(...notes.flatMap((note) => (note ? warning(note, place) : [])));
  const name = baseName(file.name).replace(/\.\w+$/, '');
  return [tracer.draft.finish({ name, weight: 1, origin: 'simulink', place })];
}
