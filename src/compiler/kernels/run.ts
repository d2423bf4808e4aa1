import { bytesOfType } from '../../model/kernel/arithmetic';
import type { KernelLoop, Variable } from '../../model/kernel/kernel';
import { pitchesOf } from '../../model/kernel/walk';
import { contextsCalledFrom, Counts, indicesOf } from '../../model/program-queries';
import { largest, sum } from '../../search/collections';
import { calleeTouches, contextsOf, type ObservedProgram, ownTouches } from '../analysis/observed';
import type { Definition } from '../driver/kernel';
import { descendantsOf, type SyntaxNode } from '../driver/syntax-tree';
import { isLoopNode } from './statements';

/** What the profiled run says about the functions and loops of the source. */
export class Run {
  private readonly counts: Counts;

  constructor(private readonly program: ObservedProgram) {
    this.counts = new Counts(program);
  }

  hasRun(definition: Definition): boolean {
    return this.contextsOf(definition).length > 0;
  }

  argumentOf(definition: Definition, position: number): number | undefined {
    const parameter = this.program.functions[this.idOf(definition)].parameters[position];
    const values = this.contextsOf(definition).flatMap(
      (id) => this.program.contexts[id].values.get(parameter) ?? [],
    );
    return values.length > 0 ? largest(values, Number, -Infinity) : undefined;
  }

  tripsOf(definition: Definition, node: SyntaxNode): KernelLoop['observed'] {
    const loop = this.loopOf(definition, node);
    const entries = loop === undefined ? 0 : this.counts.loopEntries(loop);
    if (loop === undefined || entries === 0) return undefined;
    return { mean: this.counts.iterations(loop) / entries, most: this.program.loops[loop].mostIterations };
  }

  /** The operations that ran in a loop, and in all that it called. */
  heatOf(definition: Definition, node: SyntaxNode): number {
    const { program } = this;
    const loop = this.loopOf(definition, node);
    if (loop === undefined) return 0;
    const { blocks } = program.loops[loop];
    const work = (counts: Counts, among: number[]): number =>
      sum(among, (block) => counts.block(block) * program.blocks[block].operations.length);
    const callees = this.contextsOf(definition).flatMap((id) =>
      contextsCalledFrom(program, id, new Set(blocks)),
    );
    return (
      work(this.counts, blocks) +
      sum(callees, (id) =>
        work(new Counts(program, [id]), indicesOf(program.functions[program.contexts[id].function].blocks)),
      )
    );
  }

  /** How much of an array's first dimension one call path spanned. */
  rowsTouched(definition: Definition, variable: Variable): number {
    const { program } = this;
    const blocks = indicesOf(program.functions[this.idOf(definition)].blocks);
    const bytes = largest(this.contextsOf(definition), (id) => {
      const touches = [...ownTouches(program, id, blocks), ...calleeTouches(program, id, blocks)];
      const own = touches.filter(({ access }) => program.accesses[access].array === variable.name);
      return own.length > 0 ? largest(own, ({ end }) => end) + largest(own, ({ low }) => -low, -Infinity) : 0;
    });
    return Math.ceil(bytes / (bytesOfType(variable.type) * pitchesOf(variable)[0]));
  }

  private idOf({ name, namespaces, file }: Definition): number {
    const qualified = [...namespaces, name].join('::');
    return this.program.functions.findIndex((each) => each.name === qualified && each.file === file);
  }

  private contextsOf(definition: Definition): number[] {
    return contextsOf(this.program, this.idOf(definition));
  }

  private loopOf(definition: Definition, node: SyntaxNode): number | undefined {
    const owner = this.program.functions[this.idOf(definition)];
    const rivals = descendantsOf(definition.node).filter(
      (other) => isLoopNode(other) && other.line === node.line,
    );
    return (
      owner &&
      indicesOf(owner.loops).filter((loop) => this.program.loops[loop].line === node.line)[
        rivals.indexOf(node)
      ]
    );
  }
}
