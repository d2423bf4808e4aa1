import type { Yosys } from '../hardware/verilog/synthesis/yosys';
import { InputError } from '../model/input-error';

/** Not a literal in the import, so that neither the bundler nor the type checker needs it to be installed. */
const PACKAGE = '@yowasp/yosys';

type Stream = (bytes: Uint8Array | null) => void;

interface Package {
  runYosys(
    words: string[],
    files: Record<string, string>,
    options: Record<'stdout' | 'stderr', Stream> & { fetchProgress(): void },
  ): Promise<unknown>;
}

export async function loadYosys(): Promise<Yosys> {
  const { runYosys } = (await import(/* @vite-ignore */ PACKAGE).catch(() => {
    throw new InputError(`this needs Yosys, which is optional and not installed; run npm install ${PACKAGE}`);
  })) as Package;
  return async (script, files) => {
    const chunks: Buffer[] = [];
    const collect: Stream = (bytes) => void (bytes && chunks.push(Buffer.from(bytes)));
    const options = { stdout: collect, stderr: collect, fetchProgress: (): void => undefined };
    await runYosys(['script.ys'], { ...files, 'script.ys': script }, options).catch((error: Error) => {
      // Yosys has said why it stopped, unless abc brought it down.
      chunks.push(Buffer.from(`\n${error.message}`));
    });
    return Buffer.concat(chunks).toString();
  };
}
