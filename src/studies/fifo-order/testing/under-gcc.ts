import { randomMemory, runKernel } from '../../../model/kernel/interpret';
import type { Variable } from '../../../model/kernel/kernel';
import { parametersOf, printDeclaration } from '../../../model/kernel/print';
import { elementsOf, isExternal } from '../../../model/kernel/walk';
import { outputsIn, runC } from '../../../testing/gcc';
import type { Network } from '../network';

/** The consumer's outputs when the original processes run one after the other, and the inputs that gave them. */
export function runOriginals({ producer, consumer, channels }: Network) {
  const inputs = [producer, consumer].map(({ kernel }, side) => randomMemory(kernel, 1 + side, 7));
  const [made, used] = structuredClone(inputs);
  runKernel(producer.kernel, made);
  for (const channel of channels) {
    const cells = used.get(channel.consumer.name)!;
    cells.set(made.get(channel.producer.name)!.slice(0, cells.length));
  }
  runKernel(consumer.kernel, used);
  return { inputs, used, outputs: outputsIn(consumer.kernel, used) };
}

/**
 * Compiles several versions of both processes into one program, and runs each pair in two threads that share only the
 * FIFO. Returns, for each, the consumer's result and then every variable in `watched`.
 */
export function runVersions(network: Network, sources: string[], watched: Variable[]): number[][] {
  const { inputs } = runOriginals(network);
  const kernels = [network.producer.kernel, network.consumer.kernel];
  const cells = (variable: Variable, side: number) => `((${variable.type} *)&side${side}_${variable.name})`;
  const calls = kernels.map(
    (kernel, side) =>
      `${kernel.name}(${parametersOf(kernel)
        .map(({ name }) => `side${side}_${name}`)
        .join(', ')})`,
  );
  const externals = kernels.flatMap(({ variables }, side) =>
    variables.filter(isExternal).map((variable) => ({ variable, side })),
  );
  const versions = sources.flatMap((source, version) => {
    const own = new Set([...source.matchAll(/\b(fifo|producer|consumer)_\w+/g)].map(([name]) => name));
    const names = [...own, ...kernels.map(({ name }) => name)];
    return [
      '#undef FIFO_DEPTH',
      ...names.map((name) => `#undef ${name}\n#define ${name} ${name}_of_${version}`),
      source,
      `static void *produce${version}(void *unused) { ${calls[0]}; return unused; }`,
      `static void run${version}(void) { pthread_t thread; double cell; reset(); pthread_create(&thread, 0, produce${version}, 0);`,
      kernels[1].result ? `cell = ${calls[1]}; fwrite(&cell, 8, 1, stdout);` : `${calls[1]};`,
      'pthread_join(thread, 0);',
      ...watched.map(
        (variable) =>
          `for (int n = 0; n < ${elementsOf(variable)}; n++) { cell = ${cells(variable, 1)}[n]; fwrite(&cell, 8, 1, stdout); }`,
      ),
      '}',
    ];
  });
  const program = [
    '#include <pthread.h>\n#include <sched.h>\n#include <stdio.h>\n#define FIFO_WAIT() sched_yield()',
    ...externals.map(
      ({ variable, side }) =>
        `${printDeclaration({ ...variable, name: `side${side}_${variable.name}`, isReadOnly: undefined })};`,
    ),
    'static void reset(void) {',
    ...externals.flatMap(({ variable, side }) =>
      [...inputs[side].get(variable.name)!].map((value, at) => `${cells(variable, side)}[${at}] = ${value};`),
    ),
    '}',
    ...versions,
    `int main(void) { ${sources.map((_, version) => `run${version}();`).join(' ')} }`,
  ];
  const all = [...new Float64Array(Uint8Array.from(runC(program.join('\n'))).buffer)];
  const length = all.length / sources.length;
  return sources.map((_, version) => all.slice(version * length, (version + 1) * length));
}
