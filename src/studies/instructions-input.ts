import type { Run } from '../model/instruction-runs';
import type { InputKind, StudyInput } from './contract';
import { type ProgramInput, programInput } from './program-input';

export interface InstructionsInput extends StudyInput, Partial<Omit<ProgramInput, 'warnings'>> {
  runs: Run[];
}

export const instructionsInput: InputKind<InstructionsInput> = {
  id: 'instructions',
  description: "a C program, an RV32IMC ELF file, a Spike log, or Opt-VP's sequences in JSON",
  alsoReads: programInput,
  recognises: async (files) =>
    (await programInput.recognises(files)) ||
    files.some((await import('../formats/instructions/read')).holdsInstructions),
  async read(sources, services) {
    const { holdsInstructions, readInstructions } = await import('../formats/instructions/read');
    const others = sources.files.filter(
      (file) => !programInput.recognises([file]) && !file.name.endsWith('.h'),
    );
    if (others.some(holdsInstructions) || !programInput.recognises(sources.files))
      return readInstructions({ ...sources, files: others });
    const input = await programInput.read(sources, services);
    return { ...input, runs: (await import('../hardware/program-runs')).runsOfProgram(input) };
  },
};
