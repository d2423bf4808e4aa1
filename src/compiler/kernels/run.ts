import { bytesOfType } from '../../model/kernel/arithmetic';
import type { KernelLoop, Variable } from '../../model/kernel/kernel';
import { pitchesOf } from '../../model/kernel/walk';
import { contextsCalledFrom, Counts, indicesOf } from '../../model/program-queries';
import { largest, smallest, sum } from '../../search/collections';
import { contextsOf, type ObservedProgram, ownTouches, type Touch } from '../analysis/observed';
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

  /** How far along its first dimension a pointer's array was reached, by the function and by the callees that it passed it to. */
  rowsTouched(definition: Definition, variable: Variable): number {
    const { program } = this;
    const blocksOf = (context: number): number[] =>
      indicesOf(program.functions[program.contexts[context].function].blocks);
    const pointersOf = (context: number): { name?: string; base: number }[] =>
      [...program.contexts[context].values].flatMap(([id, [, base]]) =>
        program.operations[id].type === 'ptr' ? { name: program.operations[id].name, base } : [],
      );
    const touchesOf = (context: number, name: string | undefined): Touch[] =>
      ownTouches(program, context, blocksOf(context)).filter(
        ({ access }) => program.accesses[access].array === name,
      );
    const bytes = largest(this.contextsOf(definition), (id) => {
      const own = touchesOf(id, variable.name);
      const base =
        pointersOf(id).find(({ name }) => name === variable.name)?.base ?? smallest(own, ({ low }) => low);
      const passed = contextsCalledFrom(program, id, new Set(blocksOf(id))).flatMap((callee) =>
        pointersOf(callee).flatMap((pointer) =>
          pointer.base === base ? touchesOf(callee, pointer.name) : [],
        ),
      );
      return largest([...own, ...passed], ({ end }) => end - base);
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
