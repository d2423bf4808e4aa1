// Checks each line against its kernel's signature, and binds the kernel's calls to the workload's arrays.
import { uniqueNamer } from '../../../model/dataflow';
import { InputError } from '../../../model/input-error';
import type { Kernel, KernelCandidate } from '../../../model/kernel/kernel';
import { elementsOf, namesWritten } from '../../../model/kernel/walk';
import { formatCount } from '../../../model/quantity';
import { cached } from '../../../search/collections';
import { instantiate, LIBRARY, type LibraryKernel } from './library';
import { lower } from './lower';
import type { Line, Parsed, Term } from './parse';
import { MOST_CALLS, type Storage, type Workload } from './workload';

const describe = (dimensions: readonly number[]): string =>
  ['a scalar', `a vector of ${dimensions[0]}`][dimensions.length] ?? `${dimensions.join(' × ')}`;
const RANKS = ['a scalar', 'a vector', 'a matrix'];

export class Linker {
  readonly workload: Workload;
  /** Each assignment makes a new array, so only true dependences order the calls. */
  private readonly current = new Map<string, Storage>();
  private readonly nameOfArray = uniqueNamer();
  private readonly nameOfCall = uniqueNamer();
  private readonly instances = new Map<string, Kernel>();

  constructor(name: string) {
    this.workload = { name, arrays: [], calls: [] };
  }

  /** The kernel's arrays are those bound; any other is new, but for a global that is there already. */
  addKernel(kernel: Kernel, bound: ReadonlyMap<string, Storage> = new Map(), line?: number): void {
    const { arrays, calls } = lower(kernel);
    const isGlobal = (name: string): boolean =>
      kernel.variables.some((each) => each.name === name && each.scope === 'global');
    const homes = new Map(
      arrays.map((array) => [
        array.name,
        bound.get(array.name) ??
          (isGlobal(array.name)
            ? cached(this.current, array.name, () => this.store(array))
            : this.store(array)),
      ]),
    );
    for (const call of calls) {
      const operands = call.operands.map(({ array, form }) => ({
        ...(array && { array: homes.get(array)?.name }),
        form,
      }));
      this.workload.calls.push({
        ...call,
        operands,
        name: this.nameOfCall(operands[0].array ?? ''),
        line: line ?? call.line,
      });
    }
  }

  addLines({ lines, constants }: Parsed, own: readonly KernelCandidate[]): void {
    for (const line of lines) {
      const [candidate, name] = [own.find((each) => each.name === line.kernel), line.kernel.toLowerCase()];
      if (candidate?.obstacle) {
        const { message, ...place } = candidate.obstacle;
        throw new InputError(`${candidate.name} ${message}`, { file: candidate.file, ...place });
      }
      if (candidate?.kernel) this.callOwn(line, candidate.kernel);
      else if (Object.hasOwn(LIBRARY, name)) this.callLibrary(line, LIBRARY[name], constants.get('N') ?? 64);
      else if (name !== 'noop')
        throw new InputError(
          `there is no kernel ${line.kernel}; the kernels are ${[...own.map((each) => each.name), ...Object.keys(LIBRARY)].join(', ')}`,
          line.place,
        );
      if (this.workload.calls.length > MOST_CALLS)
        throw new InputError(`the workload has more than ${formatCount(MOST_CALLS, 'call')}`, line.place);
    }
  }

  private store(array: Storage): Storage {
    const stored = { ...array, name: this.nameOfArray(array.name) };
    this.workload.arrays.push(stored);
    return stored;
  }

  private dimensionsOf({ name, dimensions, value }: Term, { place }: Line): number[] | undefined {
    const known = value === undefined ? this.current.get(name)?.dimensions : [];
    if (known && dimensions && known.join() !== dimensions.join())
      throw new InputError(
        `${name} is ${describe(known)}, but is written here as ${describe(dimensions)}`,
        place,
      );
    return known ?? dimensions;
  }

  /** A name that has not been assigned is an input. */
  private read({ name, value }: Term, like: Omit<Storage, 'name'>): Storage {
    const { type, dimensions } = like;
    return cached(this.current, name, () =>
      this.store({ name, type, dimensions, ...(value !== undefined && { values: [value] }) }),
    );
  }

  private callLibrary(line: Line, definition: LibraryKernel, usualSize: number): void {
    const { results, kernel, place } = line;
    const { shapes, triangle } = definition;
    const given = line.given.slice(0, shapes.length - 1);
    const bounds = line.given.slice(given.length);
    if (results.length !== 1 || results[0].value !== undefined)
      throw new InputError(`${kernel} gives one result; name it, as in T := ${kernel}(…)`, place);
    if (given.length < shapes.length - 1 || bounds.some(({ value }) => value === undefined))
      throw new InputError(
        `${kernel} takes ${
          shapes
            .slice(1)
            .map((shape) => RANKS[shape.length])
            .join(' and ') || 'no argument'
        }`,
        place,
      );

    const terms = [results[0], ...given];
    const written = terms.map((term, index) =>
      index === 0 ? term.dimensions : this.dimensionsOf(term, line),
    );
    const [sizes, givenBy] = [new Map<string, number>(), new Map<string, number>()];
    const named = (index: number): string => `${terms[index].name} is ${describe(written[index] ?? [])}`;
    written.forEach((dimensions, index) => {
      if (dimensions && dimensions.length !== shapes[index].length)
        throw new InputError(`${named(index)}, where ${kernel} needs ${RANKS[shapes[index].length]}`, place);
      dimensions?.forEach((size, axis) => {
        const letter = shapes[index][axis];
        if (cached(sizes, letter, () => size) !== size)
          throw new InputError(
            `the sizes do not match in ${kernel}: ${named(givenBy.get(letter) ?? 0)}, and ${named(index)}`,
            place,
          );
        cached(givenBy, letter, () => index);
      });
    });
    const letters = [...new Set(shapes.join(''))];
    letters.forEach((letter, loop) => cached(sizes, letter, () => bounds[loop]?.value ?? usualSize));
    const trips = letters.map((letter) => sizes.get(letter));
    if (
      bounds.length > 0 &&
      bounds
        .map(({ value }) => value)
        .sort()
        .join() !== trips.toSorted().join()
    )
      throw new InputError(
        `the loops of this ${kernel} run to ${trips.join(', ')}, not to ${bounds.map(({ value }) => value).join(', ')}`,
        place,
      );
    if (triangle && sizes.get(triangle[0]) !== sizes.get(triangle[1]))
      throw new InputError(
        `${kernel} needs a square matrix, not ${sizes.get(triangle[1])} × ${sizes.get(triangle[0])}`,
        place,
      );

    const like = (index: number): Omit<Storage, 'name'> => ({
      type: 'float',
      dimensions: [...shapes[index]].map((letter) => sizes.get(letter) ?? 1),
    });
    const inputs = given.map((term, index) => this.read(term, like(index + 1)));
    const result = this.store({ name: results[0].name, ...like(0) });
    const instance = cached(this.instances, `${kernel} ${trips.join()}`, () =>
      instantiate(kernel, definition, sizes),
    );
    this.addKernel(
      instance,
      new Map([result, ...inputs].map((array, index) => [`p${index}`, array])),
      place.line,
    );
    this.current.set(results[0].name, result);
  }

  /** The results are the arrays that a C kernel writes, and it writes them in place. The arguments are its other parameters, less its sizes. */
  private callOwn(line: Line, kernel: Kernel): void {
    const written = namesWritten(kernel.body);
    const parameters = kernel.variables.filter(
      ({ scope, size, name }) => (scope === 'parameter' && size === undefined) || name === kernel.result,
    );
    const outputs = parameters.filter(
      ({ name, dimensions }) => name === kernel.result || (dimensions.length > 0 && written.has(name)),
    );
    const inputs = parameters.filter((each) => !outputs.includes(each));
    if (line.results.length !== outputs.length || line.given.length !== inputs.length) {
      const [left, right] = [outputs, inputs].map((list) => list.map(({ name }) => name).join(', '));
      throw new InputError(`call it as ${left && `${left} := `}${kernel.name}(${right})`, line.place);
    }
    const aliased = line.results.find(({ name }) => line.given.some((term) => term.name === name));
    if (aliased)
      throw new InputError(
        `${kernel.name} cannot write ${aliased.name} while it reads it as an argument`,
        line.place,
      );
    const terms = [...line.results, ...line.given];
    const bound = [...outputs, ...inputs].map((parameter, index): [string, Storage] => {
      const dimensions = this.dimensionsOf(terms[index], line) ?? parameter.dimensions;
      if (
        parameter.isPointer
          ? elementsOf({ dimensions }) < elementsOf(parameter)
          : dimensions.join() !== parameter.dimensions.join()
      )
        throw new InputError(
          `the sizes do not match in ${kernel.name}: ${terms[index].name} is ${describe(dimensions)}, and its parameter ${parameter.name} is ${describe(parameter.dimensions)}`,
          line.place,
        );
      return [parameter.name, this.read(terms[index], { type: parameter.type, dimensions })];
    });
    this.addKernel(kernel, new Map(bound), line.place.line);
  }
}
