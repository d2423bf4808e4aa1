import { it } from 'vitest';
import { hasIcarus } from './icarus';

/** A test that needs a tool. Without it, the test is skipped and says so. */
export const itWith =
  (isThere: boolean, tool: string) =>
  (name: string, test: () => void | Promise<void>, timeout = 240_000) =>
    it(name, { timeout }, ({ skip }) => {
      if (!isThere) console.warn(`Skipped, since there is no ${tool}: ${name}`);
      skip(!isThere, `needs ${tool}`);
      return test();
    });

export const itWithIcarus = itWith(hasIcarus, 'Icarus Verilog');
