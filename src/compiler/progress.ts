export type CompileProgress =
  | { stage: 'load'; fraction: number }
  | { stage: 'compile'; file: string }
  | { stage: 'link' | 'run' | 'analyse' };

export function describeProgress(progress: CompileProgress): string {
  switch (progress.stage) {
    case 'load':
      return 'Loading Clang';
    case 'compile':
      return `Compiling ${progress.file}`;
    case 'link':
      return 'Adding counters and linking';
    case 'run':
      return 'Running the program';
    case 'analyse':
      return 'Analysing loops and memory';
  }
}
