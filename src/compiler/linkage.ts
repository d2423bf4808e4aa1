/** Enough for an accessor, an iterator's step, or `std::min`. */
const MOST_INLINED_BLOCKS = 4;
const INLINED_GROUP = 100_000;
const STANDARD_FUNCTION = /^(define internal [^@\n]*@_ZN?[KRO]*St[^\n]* #)(\d+)( [^]*?\n\}\n)/gm;

/** `v[i]` on a vector is a load to its author, and should not be costed as a call. */
function inlineSmallLibraryFunctions(ir: string): string {
  const marked = ir.replace(STANDARD_FUNCTION, (whole, head: string, group: string, body: string) => {
    const isSmall =
      (body.match(/^[\w.]+:/gm)?.length ?? 0) <= MOST_INLINED_BLOCKS && !body.includes('!llvm.loop');
    return isSmall ? `${head}${INLINED_GROUP + Number(group)}${body}` : whole;
  });
  if (marked === ir) return ir;
  return marked.replace(
    /^attributes #(\d+) = \{(.*)$/gm,
    (whole, group: string, rest: string) =>
      `${whole}\nattributes #${INLINED_GROUP + Number(group)} = { alwaysinline${rest.replace(' noinline', '')}`,
  );
}

/**
 * The user's functions are never inlined, so a C99 inline definition has to stand on its own. Each file
 * also keeps its copy of a template or of a C++ inline function, so that the copy that is counted is the
 * one that runs.
 */
export function settleLinkage(ir: string): string {
  const separate = ir
    .replace(
      /^define (?:available_externally|linkonce_odr) (?:hidden )?(.*)$/gm,
      (_, rest: string) => `define internal ${rest.replace(/ comdat(\([^)]*\))?/, '')}`,
    )
    .replace(/^(attributes #\d+ = \{) alwaysinline/gm, '$1');
  return inlineSmallLibraryFunctions(separate);
}
