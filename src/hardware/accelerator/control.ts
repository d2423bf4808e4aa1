import { counterOf } from '../../compiler/analysis/evolution';
import { atomsOf } from '../../compiler/analysis/polynomial';
import { bitsOf } from '../../model/opcode';
import { cached, sum } from '../../search/collections';
import { dividesEvenly, evolutionOf, fixedTrips } from '../counted-loops';
import { traitsOf } from '../loop-traits';
import { additionsFor, type OperatorLibrary } from '../operators';
import type { Configuration } from './configuration';
import type { Kernel } from './kernel';

/** What a region's controllers hold and work out, whatever its configuration. */
interface Bookkeeping {
  registerBits: number;
  selectorBits: number;
  adders: number;
  multipliers: number;
}

const books = new WeakMap<Kernel['accesses'], Bookkeeping>();

/** A stream's address is a sum of shifted counters, and of their products where a stride is a variable. */
function addressArithmetic({
  program,
  accesses,
  loops,
}: Kernel): Pick<Bookkeeping, 'adders' | 'multipliers'> {
  const counters = new Set(loops.map(counterOf));
  const streams = accesses.map((id) => program.accesses[id]).filter(({ strides }) => strides.length > 0);
  const products = new Set<string>();
  const adders = sum(
    new Map(streams.map(({ family, operation }) => [family, operation])).values(),
    (operation) =>
      sum(evolutionOf(program).of(program.operations[operation].operands[0]), ([monomial, factor]) => {
        const atoms = atomsOf(monomial);
        if (!atoms.some((atom) => counters.has(atom))) return 0;
        if (atoms.length > 1) products.add(monomial);
        // The bits below a shift need no adder.
        return (1 + additionsFor(Math.abs(factor))) * (1 - Math.log2((factor & -factor) >>> 0 || 1) / 32);
      }),
  );
  return { adders, multipliers: products.size };
}

const carriedBits = ({ program }: Kernel, loop: number): number =>
  sum(program.loops[loop].dependences, (edge) =>
    edge.kind === 'scalar' ? bitsOf(program.operations[edge.phi].type) : 0,
  );

function bookkeepingOf(kernel: Kernel): Bookkeeping {
  const { program, loops, callees, argumentRegisters } = kernel;
  const { operations, functions } = program;
  const traits = traitsOf(program);
  const bitsIn = (ids: readonly number[]): number => sum(ids, (id) => bitsOf(operations[id].type));
  const counters = loops.flatMap((loop) => program.loops[loop].inductions);
  const parameters = callees.flatMap((id) => (traits.isInlined(id) ? [] : functions[id].parameters));
  const { adders, multipliers } = addressArithmetic(kernel);
  return {
    registerBits: 32 * argumentRegisters + bitsIn([...counters, ...parameters]),
    selectorBits: sum(loops, (loop) => carriedBits(kernel, loop)),
    // A counter's step is made of half adders.
    adders: adders + bitsIn(counters) / 64,
    multipliers,
  };
}

/** The CPU says where each window of each scratchpad starts. */
export const windowCount = ({ arrayOf }: Kernel, { scratchpads }: Configuration): number =>
  sum(scratchpads, ({ array }) => arrayOf.get(array)?.windows.length ?? 0);

/** The state machines, the variables, the loops' tests, and the registers through which the CPU passes arguments. */
export function controlUm2(
  kernel: Kernel,
  configuration: Configuration,
  states: number,
  library: OperatorLibrary,
): number {
  const { program } = kernel;
  const { registerBits, selectorBits, adders, multipliers } = cached(books, kernel.accesses, () =>
    bookkeepingOf(kernel),
  );
  // A block's result is the variable that it feeds, but a loop that is one graph has both.
  const loopBits = sum(configuration.loops, ({ loop }) => carriedBits(kernel, loop));
  const testsUm2 = sum(kernel.loops, (loop) => {
    if (!program.loops[loop].counted) return 0;
    // Where iterations may be left over, each copy has a test of its own.
    const unroll = configuration.loops.find((setting) => setting.loop === loop)?.unroll ?? 1;
    const others = dividesEvenly(program, loop, unroll) ? 0 : unroll - 1;
    const comparator = library.areaOf('compare', 32) / (fixedTrips(program, loop) === null ? 1 : 4);
    return comparator + others * (comparator + library.areaOf('add', 32) / 2);
  });
  return (
    // One-hot: a flip-flop and two gates for each state, the idle one included.
    (states + 1) * (library.registerUm2(1) + library.areaOf('logic', 2)) +
    library.registerUm2(registerBits + loopBits + 32 * windowCount(kernel, configuration)) +
    library.multiplexerUm2(2, selectorBits) +
    adders * library.areaOf('add', 32) +
    multipliers * library.areaOf('multiply', 32) +
    testsUm2
  );
}
