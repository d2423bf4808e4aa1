import type { Tree } from '@yowasp/clang';
import { type Diagnostic, InputError } from '../model/input-error';
import { parseDiagnostics } from './diagnostics';
import { DUMP_NAMESPACE } from './driver/syntax-tree';
import { STAND_IN_FOLDER, STAND_IN_HEADERS } from './headers';
import { STACK_BYTES } from './limits';
import { settleLinkage } from './linkage';
import { isCpp, type Project } from './project';
import { RUNTIME, RUNTIME_EXPORTS } from './runtime-ir';

const words = (text: string): string[] => text.trim().split(/\s+/);

// Clang's file writes take quadratic time, so IR leaves through standard output.
const PRINT_IR = words('-O1 -fno-discard-value-names -S -emit-llvm -o -');

const FRONT_END = words(`-g -fno-inline -ffp-contract=off -fno-delete-null-pointer-checks
  -Xclang -disable-llvm-passes -Xclang -disable-lifetime-markers -fno-color-diagnostics
  -fno-builtin-malloc -fno-builtin-calloc -fno-builtin-free -D_WASI_EMULATED_PROCESS_CLOCKS
  -D_WASI_EMULATED_SIGNAL -Wno-unknown-pragmas -idirafter ${STAND_IN_FOLDER}`);

const C = words(`-x c -std=gnu11 -Wno-implicit-int -Wno-deprecated-non-prototype -Wno-main-return-type
  -Wno-error=implicit-function-declaration -Wno-error=int-conversion -Wno-error=return-mismatch
  -Wno-error=incompatible-pointer-types -Wno-error=incompatible-function-pointer-types`);

const CPP = words(`-x c++ -std=gnu++17 -fno-exceptions -fno-threadsafe-statics -Wno-register
  -Wno-vla-cxx-extension -Wno-c++11-narrowing -Xclang -mno-constructor-aliases`);

/**
 * The passes of -O1 that reshape control flow, or that move or remove calls. Without them every block
 * and loop of the source survives, so counts mean what the programmer expects. SROA, early CSE and
 * instcombine remain.
 */
const DISABLED_PASSES =
  words(`simplifycfg ipsccp globalopt inline function-attrs rpo-function-attrs deadargelim
  libcalls-shrinkwrap reassociate loop-simplify lcssa loop-instsimplify loop-simplifycfg licm loop-rotate
  simple-loop-unswitch loop-idiom indvars loop-deletion loop-unroll-full loop-distribute loop-vectorize
  loop-load-elim loop-unroll loop-sink vector-combine memcpyopt sccp adce div-rem-pairs tailcallelim
  declare-to-assign rel-lookup-table-converter cg-profile`);

function treeOf(files: Iterable<[string, string]>): Tree {
  const root: Tree = Object.create(null) as Tree;
  for (const [path, content] of files) {
    const folders = path.split('/');
    const name = folders.pop() ?? path;
    folders.reduce((tree, folder) => (tree[folder] ??= Object.create(null) as Tree) as Tree, root)[name] =
      content;
  }
  return root;
}

/** Downloads Clang, or reads it from disk, unless that has been done. */
export async function loadClang(onProgress: (fraction: number) => void): Promise<void> {
  const { commands } = await import('@yowasp/clang');
  await commands.clang(
    undefined,
    {},
    { fetchProgress: (event) => onProgress(event.doneLength / event.totalLength) },
  );
}

interface ClangResult {
  output: string;
  files: Tree;
  warnings: Diagnostic[];
}

async function clang(
  flags: string[],
  files: Tree,
  displayName: (path: string) => string = String,
): Promise<ClangResult> {
  const { commands, Exit } = await import('@yowasp/clang');
  const [stdout, stderr] = [0, 1].map(() => {
    const decoder = new TextDecoder();
    const stream = {
      text: '',
      write: (bytes: Uint8Array | null): void =>
        void (stream.text += bytes ? decoder.decode(bytes, { stream: true }) : ''),
    };
    return stream;
  });
  try {
    const written = await commands.clang(flags, files, {
      stdout: stdout.write,
      stderr: stderr.write,
      decodeASCII: false,
    });
    return {
      output: stdout.text,
      files: written ?? {},
      warnings: parseDiagnostics(stderr.text, displayName),
    };
  } catch (error) {
    const errors = parseDiagnostics(stderr.text, displayName).filter(({ severity }) => severity === 'error');
    if (errors.length > 0) throw new InputError(errors);
    const cause = error instanceof Exit ? stderr.text.trim() : String(error);
    throw new InputError(`Clang stopped without naming an error in the source (${cause})`);
  }
}

function runFrontEnd(
  project: Project,
  unit: string,
  defines: readonly string[],
  action: string[],
): Promise<ClangResult> {
  const options = [
    ...project.includeDirectories.map((path) => `-I${path}`),
    ...defines.map((macro) => `-D${macro}`),
  ];
  return clang(
    [...action, ...FRONT_END, ...options, ...(isCpp({ name: unit }) ? CPP : C), unit],
    treeOf([...STAND_IN_HEADERS, ...project.files]),
    project.displayName,
  );
}

/** Clang's syntax tree of a file, as JSON and printed back as source. */
export async function parseUnit(
  project: Project,
  unit: string,
  defines: readonly string[],
): Promise<{ dump: string; printed: string }> {
  // With the system's headers read first, their guards keep them out of the namespace.
  const wrapper = [
    ...project
      .systemHeadersOf(unit)
      .map((name) => `#if __has_include(<${name}>)\n#include <${name}>\n#endif`),
    `namespace ${DUMP_NAMESPACE} {\n#include "/${unit}"\n}`,
  ].join('\n');
  const name = `${DUMP_NAMESPACE}.cpp`;
  const wrapped = { ...project, files: new Map([...project.files, [name, wrapper]]) };
  const show = async (form: string): Promise<string> => {
    const action = words(`-fsyntax-only -w -Xclang ${form}`);
    const result = isCpp({ name: unit })
      ? runFrontEnd(wrapped, name, defines, [...action, '-Xclang', `-ast-dump-filter=${DUMP_NAMESPACE}`])
      : runFrontEnd(project, unit, defines, action);
    return (await result).output;
  };
  return { dump: await show('-ast-dump=json'), printed: await show('-ast-print') };
}

export interface TranslatedUnit {
  /** Straight from the front end, where every statement still has its line. */
  sourceIr: string;
  warnings: Diagnostic[];
}

export async function translateUnit(
  project: Project,
  unit: string,
  defines: readonly string[],
): Promise<TranslatedUnit> {
  const { output, warnings } = await runFrontEnd(project, unit, defines, PRINT_IR);
  return { sourceIr: settleLinkage(output), warnings };
}

/** The IR in SSA form and simplified, with the same blocks. */
export async function simplify(sourceIr: string): Promise<string> {
  const passes = [
    '-mllvm',
    `-opt-disable=${DISABLED_PASSES.join()}`,
    '-mllvm',
    '-instcombine-code-sinking=false',
  ];
  const { output } = await clang([...PRINT_IR, ...passes, 'unit.ll'], { 'unit.ll': sourceIr });
  return output;
}

/** Past this, optimising the probes costs seconds, and saves less than half of a short run. */
const MOST_OPTIMISED_OPERATIONS = 6000;

export async function linkProgram(
  modules: readonly string[],
  { memoryBytes, hasCpp, operations }: { memoryBytes: number; hasCpp: boolean; operations: number },
): Promise<{ binary: Uint8Array<ArrayBuffer>; warnings: Diagnostic[] }> {
  const files = Object.fromEntries([RUNTIME, ...modules].map((text, index) => [`unit${index}.ll`, text]));
  const level = operations > MOST_OPTIMISED_OPERATIONS ? 0 : 1;
  const linker = [
    ...['-z', `stack-size=${STACK_BYTES}`, '--stack-first', '--strip-debug', '--wrap=sbrk'],
    // Optimising across files would turn a harmless read past a table's end into a crash.
    ...['--lto-O0', `--lto-CGO${level}`],
    `--max-memory=${memoryBytes}`,
    ...RUNTIME_EXPORTS.map((symbol) => `--export=${symbol}`),
  ];
  // With LTO no object file is written, where a large zeroed array would take minutes.
  const flags = [
    `-O${level}`,
    '-flto',
    '-w',
    `-Wl,${linker.join()}`,
    '-lm',
    '-lwasi-emulated-process-clocks',
    '-lwasi-emulated-signal',
    '-lc-printscan-long-double',
    ...(hasCpp ? ['-lc++', '-lc++abi'] : []),
  ];
  const linked = await clang([...Object.keys(files), ...flags, '-o', 'program.wasm'], files);
  return { binary: linked.files['program.wasm'] as Uint8Array<ArrayBuffer>, warnings: linked.warnings };
}
