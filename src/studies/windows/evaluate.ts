import { type Datapath, datapathOf, WIRE } from '../../hardware/kernel/datapath';
import { loopGraph } from '../../hardware/kernel/loop-graph';
import { OperatorLibrary } from '../../hardware/operators';
import { bitsOfType } from '../../model/kernel/arithmetic';
import { entriesOf } from '../../model/kernel/counts';
import type { Kernel } from '../../model/kernel/kernel';
import { bitsOf } from '../../model/opcode';
import { cached, groupBy, largest, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import type { Design, WindowProblem } from './design';
import { windowIn } from './find-window';
import { keepsOrder, sweepOf } from './sweep';

/** The hardware of one window, and what it needs besides its frames. */
interface Lane extends Datapath {
  library: OperatorLibrary;
  /** Per window: the most elements of one array that are read with no buffer, and all that are written. */
  streamed: number;
  written: number;
  /** Coefficients and the like, which all lanes share. */
  heldBits: number;
}

const lanes = new WeakMap<Kernel, Map<number, Lane>>();

export function laneOf({ input: { kernel, technology }, knobs }: WindowProblem): Lane {
  return cached(
    cached(lanes, kernel, () => new Map()),
    knobs.acceleratorClock,
    () => {
      const { inner, frames } = windowIn(kernel);
      const library = new OperatorLibrary(technology, knobs.acceleratorClock);
      const graph = loopGraph(kernel, inner.loop, { expands: () => true });
      const isFrame = (name?: string): boolean => frames.some(({ array }) => array.name === name);
      const streams = graph.nodes.filter(
        ({ opcode, name }) =>
          opcode === 'load' &&
          !isFrame(name) &&
          !kernel.variables.some((each) => each.name === name && each.values),
      );
      return {
        ...datapathOf(graph, library, { timingOf: () => WIRE, limits: new Map() }, true),
        library,
        streamed: largest(groupBy(streams, ({ name }) => name).values(), ({ length }) => length),
        written: graph.nodes.filter(({ opcode }) => opcode === 'store').length,
        heldBits: sum(graph.nodes, ({ opcode, name, type }) =>
          opcode === 'input' && name ? bitsOf(type) : 0,
        ),
      };
    },
  );
}

export interface Estimate {
  cycles: number;
  /** Elements of the frames, over one call of the kernel. */
  reads: number;
  /** The share of a window that the next one takes from the buffer. */
  reuse: number;
  /** What each row of windows waits for. */
  limit: 'input' | 'output' | 'datapath';
  areas: Record<'datapaths' | 'registers' | 'lines', number>;
}

export function estimate(problem: WindowProblem, design: Design): Estimate {
  const window = windowIn(problem.input.kernel);
  const { height, width, strideDown, strideAcross, rows, frames } = window;
  const { buffer, datapaths, inputWidth } = design;
  const { frameWidth, bufferWidth, freshWidth, groups } = sweepOf(window, design);
  const { library, ...lane } = laneOf(problem);

  const beats = Math.ceil(freshWidth / inputWidth);
  const freshRows = buffer === 'none' ? height : Math.min(height, strideDown);
  const rowsRead = (rows - 1) * freshRows + height;
  // A strip's rows arrive while the last windows leave; a line buffer computes only during a window's last row.
  const overlapping = buffer === 'lines' ? 1 : freshRows;
  const waits = {
    input: Math.max(overlapping * beats, Math.ceil((datapaths * lane.streamed) / inputWidth)),
    output: Math.ceil((datapaths * lane.written) / problem.knobs.outputWidth),
    datapath: lane.interval * (window.order ? datapaths : 1),
  };
  const limit = (['output', 'datapath'] as const).reduce<Estimate['limit']>(
    (a, b) => (waits[b] > waits[a] ? b : a),
    'input',
  );
  const entries = entriesOf(window.outer);
  const cycles = groups * ((rowsRead - rows * overlapping) * beats + rows * waits[limit]) + lane.depth;
  const rowReads =
    buffer === 'lines' ? frameWidth : frameWidth + (groups - 1) * (bufferWidth - datapaths * strideAcross);

  const bits = sum(frames, ({ array }) => bitsOfType(array.type));
  const lineBytes = (groups * freshWidth * bits) / 8;
  const areas = {
    datapaths: datapaths * lane.areaUm2,
    registers: library.registerUm2(bits * (height * bufferWidth + inputWidth) + lane.heldBits),
    lines: buffer === 'lines' ? (height - 1) * library.memory(lineBytes).areaUm2 : 0,
  };
  const kept = { none: 0, shift: 1 - strideDown / height, lines: 1 - strideAcross / width };
  const reuse = buffer === 'shift' && rows === 1 ? 0 : Math.max(0, kept[buffer]);
  return {
    cycles: Math.round(entries * cycles),
    reads: Math.round(entries * frames.length * rowsRead * rowReads),
    reuse,
    limit,
    areas,
  };
}

export function evaluate(problem: WindowProblem, design: Design): Evaluation {
  const { buffer, datapaths, inputWidth } = design;
  const { cycles, reads, reuse, areas } = estimate(problem, design);
  const metrics = {
    area: Math.round(sum(Object.values(areas), Number)),
    cycles,
    datapaths,
    inputWidth,
    reuse,
    reads,
  };
  const window = windowIn(problem.input.kernel);
  const violations = [
    window.order !== undefined &&
      !keepsOrder(window, design) &&
      `Strips would change the result: at line ${window.order.line}, ${window.order.message}.`,
    inputWidth > problem.knobs.inputWidth &&
      `It reads ${inputWidth} elements a cycle, and the input is ${problem.knobs.inputWidth} wide.`,
    datapaths > inputWidth && `An input ${inputWidth} wide cannot feed ${datapaths} datapaths.`,
    buffer === 'none' && datapaths > 1 && 'With no buffer there is a single datapath.',
  ].filter((text) => text !== false);
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
