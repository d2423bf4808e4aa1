import { INTEGER_INTRINSICS, type PureOpcode } from '../model/opcode';

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const ROUNDING = words('floor ceil trunc round roundeven rint nearbyint lround llround lrint llrint');
const ELEMENTARY = words(`exp exp2 exp10 expm1 log log2 log10 log1p pow powi cbrt hypot fmod remainder ldexp
  sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh erf erfc tgamma`);
const ALLOCATION = words(
  'malloc calloc realloc free aligned_alloc posix_memalign strdup strndup sbrk mmap munmap',
);
const STOPPING = words('exit _Exit _exit abort quick_exit __assert_fail llvm.trap');
const INPUT_OUTPUT =
  /printf|scanf|^(f?(put|get)[cs]|(put|get)char|getline|f?(open|close|read|write)|[fl]seek|f(tell|flush|eof|error|stat)|rewind|perror|ungetc|stat|time|clock|gettimeofday|clock_gettime|u?sleep)$/;
const DIRECT: Record<string, PureOpcode> = {
  ...Object.fromEntries(INTEGER_INTRINSICS.map((name) => [name, name])),
  ...{ sqrt: 'sqrt', fabs: 'fabs', copysign: 'copysign', fmin: 'fmin', fmax: 'fmax' },
  ...{ minnum: 'fmin', maxnum: 'fmax', labs: 'abs', llabs: 'abs' },
  // These cost what the plain operation costs, to a first approximation.
  ...{ uadd: 'add', sadd: 'add', usub: 'sub', ssub: 'sub', scmp: 'sub', ucmp: 'sub', is: 'fcmp' },
};

/** "llvm.sqrt.f64" and "sqrtf" are both "sqrt". */
function stemsOf(callee: string): string[] {
  return callee.startsWith('llvm.') ? [callee.split('.')[1]] : [callee, callee.replace(/f$/, '')];
}

/** The operation that a call to a mathematical function or an intrinsic stands for. */
export function pureOperationFor(callee: string): { opcode: PureOpcode; name: string } | undefined {
  if (callee.includes('.with.overflow')) return undefined;
  for (const name of stemsOf(callee)) {
    if (Object.hasOwn(DIRECT, name)) return { opcode: DIRECT[name], name };
    if (ROUNDING.has(name)) return { opcode: 'round', name };
    if (ELEMENTARY.has(name)) return { opcode: 'elementary', name };
  }
  return undefined;
}

export function copyKindOf(callee: string): string | undefined {
  return /^(?:llvm\.)?(memcpy|memmove|memset)(?:$|\.)/.exec(callee)?.[1];
}

/** Intrinsics that only inform the optimiser. */
export function isHint(callee: string): boolean {
  return /^llvm\.(assume|lifetime|experimental\.noalias|prefetch|stacksave|stackrestore)/.test(callee);
}

export const INDIRECT_CALL = 'an indirect call';

/** Why an `opaque` operation of this name keeps its block in software. */
export function whyOpaque(name: string): string {
  if (name === INDIRECT_CALL) return 'calls a function through a pointer';
  if (name === 'alloca') return 'allocates an array whose size is known only at run time';
  if (/^_Z(n[wa]|d[la])/.test(name)) return 'uses new or delete, which manage the heap';
  if (/^_ZN?K?St/.test(name)) return 'calls the C++ library';
  if (ALLOCATION.has(name)) return `calls ${name}, which manages the heap`;
  if (STOPPING.has(name))
    return `calls ${name === '__assert_fail' ? 'assert' : name}, which can end the program`;
  if (INPUT_OUTPUT.test(name)) return `calls ${name}, which does I/O`;
  return `uses ${name}, which is neither in the program's source nor a hardware operator`;
}
