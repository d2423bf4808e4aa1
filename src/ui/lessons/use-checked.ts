import { useEffect, useState } from 'react';
import { attempt, type Outcome } from '../../model/input-error';

export interface Checked<Value> {
  /** Of the latest question that was answered, which may be an earlier one. */
  outcome: Outcome<Value> | null;
  isCurrent: boolean;
}

/** Asks the solver, one question at a time, and then catches up. Memoise the question; null asks nothing. */
export function useChecked<Value>(question: (() => Promise<Value>) | null, isPaused = false): Checked<Value> {
  const [last, setLast] = useState<{ question: unknown; outcome: Outcome<Value> } | null>(null);
  const [isAsking, setAsking] = useState(false);
  const isCurrent = last?.question === question;
  useEffect(() => {
    if (!question || isCurrent || isAsking || isPaused) return;
    setAsking(true);
    void attempt(question).then((outcome) => {
      setLast({ question, outcome });
      setAsking(false);
    });
  }, [question, isCurrent, isAsking, isPaused]);
  return { outcome: question && (last?.outcome ?? null), isCurrent };
}

export const valueOf = <Value>({ outcome }: Checked<Value>): Value | null =>
  outcome && 'value' in outcome ? outcome.value : null;
