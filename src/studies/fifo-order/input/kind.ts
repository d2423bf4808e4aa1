import type { Kernel } from '../../../model/kernel/kernel';
import type { InputKind, StudyInput } from '../../contract';
import { dataflowInput } from '../../dataflow-input';
import { programInput } from '../../program-input';

/** A function or a graph that could be the producer or the consumer. */
export interface ProcessSource {
  name: string;
  kernel: Kernel;
  /** By variable, a key for the storage that it stands for. Equal keys in two processes make a channel. */
  storage: Record<string, string>;
  /** The key by which it lights its source. */
  part: string;
}

/** One that comes from C also has the members of a `ProgramInput`. */
export interface ProcessPairInput extends StudyInput {
  processes: ProcessSource[];
  /** The likeliest pair. */
  producer: string;
  consumer: string;
}

export const processPairInput: InputKind<ProcessPairInput> = {
  id: 'process-pair',
  description:
    'a C program with a producer and a consumer function, or two dataflow graphs in DOT or as formulas',
  alsoReads: programInput,
  recognises: dataflowInput.recognises,
  read: async (sources, services) => (await import('./read')).readProcessPair(sources, services),
};
