import { useEffect, useState } from 'react';
import { explainer, type Job, jobOf } from '../clients/solver';
import { useSession } from './session';

/** One answer from the study's engine for each question. Those that have not arrived are undefined. */
export function useWorkerAnswer<Question, Answer>(
  questions: readonly Question[],
  ask: (job: Job, questions: Question[]) => Promise<Answer[]>,
): (Answer | undefined)[] {
  const result = useSession((state) => state.result);
  const [known, setKnown] = useState<{ input: unknown; answers: Map<Question, Answer> } | null>(null);
  const answers = known?.input === result?.input ? known?.answers : undefined;
  const [isAsking, setAsking] = useState(false);
  const isMissing = questions.some((question) => !answers?.has(question));
  useEffect(() => {
    if (!result || !isMissing || isAsking) return;
    setAsking(true);
    ask(jobOf(result), [...questions]).then(
      (replies) => {
        setKnown({
          input: result.input,
          answers: new Map(questions.map((question, index) => [question, replies[index]])),
        });
        setAsking(false);
      },
      // The answers only add words to what is shown, so after a failure they are not asked for again.
      () => undefined,
    );
  }, [result, isMissing, isAsking, ask, questions]);
  return questions.map((question) => answers?.get(question));
}

export function useSummaries(designs: readonly unknown[]): (string | undefined)[] {
  return useWorkerAnswer(designs, (job, asked) => explainer.summarise(job, asked));
}
