import { useEffect, useState } from 'react';
import type { KnobValue } from '../../model/design-document';
import type { Point } from '../../studies/contract';
import { jobOf, SolverClient } from '../clients/solver';
import { notifyError } from '../store/notices';
import { useSession } from '../store/session';

/** A worker of its own, so that a sweep never delays the front on screen. */
const sweeper = new SolverClient();

/** The front at each value of one knob, as far as they have been solved. Whole fronts are kept, so the constraint still moves freely. */
export function useSweep(knob: string, values: readonly KnobValue[]): Point[][] {
  const result = useSession((state) => state.result);
  const constraintFree =
    result && JSON.stringify([{ ...result.knobs, [knob]: 0 }, result.choices, knob, values]);
  const input = result?.input;
  const [done, setDone] = useState<{ key: string; input: unknown; fronts: Point[][] } | null>(null);

  useEffect(() => {
    const current = useSession.getState().result;
    if (!current || !constraintFree) return undefined;
    const fronts: Point[][] = [];
    let isWanted = true;
    const run = async (): Promise<void> => {
      for (const value of values) {
        if (!isWanted) return;
        await sweeper.solve(
          { ...jobOf(current), knobs: { ...current.knobs, [knob]: value } },
          ({ points }, isFinal) => {
            if (isFinal && fronts.push(points)) setDone({ key: constraintFree, input, fronts: [...fronts] });
          },
        );
      }
    };
    run().catch(notifyError);
    return () => {
      isWanted = false;
      sweeper.stop();
    };
    // eslint-disable-next-line react-hooks/exhaustive-deps -- the key holds the knob and the values
  }, [constraintFree, input]);
  return done?.key === constraintFree && done.input === input ? done.fronts : [];
}
