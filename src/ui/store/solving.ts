import type { KnobValues } from '../../model/design-document';
import { diagnosticsOf } from '../../model/input-error';
import { choicesOf } from '../../studies/examples';
import { solveKey } from '../../studies/front';
import type { KnobInfo, KnobOption } from '../../studies/knobs';
import { explainer, type Job, jobOf, searcher } from '../clients/solver';
import { currentDerived } from './derived';
import { currentDocument, useDocument } from './document';
import { type Inspected, type Loaded, useSession } from './session';

export interface Overlay extends KnobOption {
  knobs: KnobValues;
}

/** The other method, and the baselines. */
export function overlaysFor(knobInfo: readonly KnobInfo[], knobs: KnobValues): Overlay[] {
  const optionsOf = (key: string): KnobOption[] =>
    knobInfo.flatMap((knob) => (knob.key === key && knob.type === 'choice' ? knob.options : []));
  const noBaseline: KnobValues = 'baseline' in knobs ? { baseline: 'none' } : {};
  const all = [
    ...optionsOf('method').map((option) => ({ ...option, knobs: { ...noBaseline, method: option.value } })),
    ...optionsOf('baseline').flatMap((option) =>
      option.value === 'none' ? [] : { ...option, knobs: { baseline: option.value } },
    ),
  ];
  return all.filter((overlay) => Object.entries(overlay.knobs).some(([key, value]) => knobs[key] !== value));
}

let asked: { loaded: Loaded; key: string; step: unknown; id: string } | null = null;
let overlayInHand: string | null = null;

function solveNextOverlay(): void {
  const { result, stale, overlays } = useSession.getState();
  if (!result?.isFinal || stale || overlayInHand !== null) return;
  const wanted = currentDocument().view?.overlays ?? currentDerived().study.overlays ?? [];
  const next = overlaysFor(currentDerived().knobInfo, result.knobs).find(
    ({ value }) => wanted.includes(value) && !overlays[value],
  );
  if (!next) return;
  overlayInHand = next.value;
  searcher
    .solve({ ...jobOf(result), knobs: { ...result.knobs, ...next.knobs } }, (front, isFinal) => {
      if (isFinal) overlayInHand = null;
      useSession.setState((state) => ({ overlays: { ...state.overlays, [next.value]: front } }));
    })
    .catch((error: unknown) => useSession.setState({ solveErrors: diagnosticsOf(error) }));
}

/** Solves when the input, a choice, or any knob but the constraint has changed. */
function solveIfNeeded(): void {
  const { loaded, result, reading, sources, inputErrors, cancelled } = useSession.getState();
  const { document, past, id } = useDocument.getState();
  if (loaded?.study !== document.study) return;
  const { study, knobs } = currentDerived();
  const choices = choicesOf(document);
  const key = solveKey(study, { input: loaded.input, knobs, choices });
  if (reading && asked?.id !== id) return;
  if (asked?.loaded === loaded && asked.key === key) return solveNextOverlay();

  // The ghost is the front from before this undo step, however many solves the step takes.
  const step = past.at(-1);
  const ghost =
    asked?.id !== id
      ? null
      : asked.step !== step && result?.isFinal
        ? result.front
        : useSession.getState().ghost;
  asked = { loaded, key, step, id };
  overlayInHand = null;
  const job: Job = { study: study.id, input: loaded.input, knobs, choices };
  const isOutdated = Boolean(reading) || cancelled || inputErrors.length > 0 || sources !== loaded.sources;
  useSession.setState({ stale: true, solveErrors: [], ghost });
  let overlays: object | null = { overlays: {} };
  searcher
    .solve(job, (front, isFinal) => {
      const stale = isOutdated || useSession.getState().sources !== loaded.sources;
      useSession.setState({
        result: { ...job, sources: loaded.sources, front, isFinal },
        stale,
        ...overlays,
      });
      overlays = null;
    })
    .catch((error: unknown) => useSession.setState({ solveErrors: diagnosticsOf(error) }));
}

/** Keeps one inspection in flight, and then catches up with whatever is wanted by then. */
function inspector(field: 'inspected' | 'inspectedEdit', wantedDesign: () => unknown): () => void {
  let busy = false;
  let done: { design: unknown; knobs: KnobValues } | null = null;
  const update = (): void => {
    const { result } = currentDerived();
    const design = wantedDesign();
    if (busy || !result || design === undefined || (done?.design === design && done.knobs === result.knobs))
      return;
    busy = true;
    done = { design, knobs: result.knobs };
    const { input } = result;
    void explainer
      .inspect(jobOf(result), design)
      .catch((error: unknown) => ({
        evaluation: { violations: diagnosticsOf(error).map(({ message }) => message) },
      }))
      .then((inspection) => {
        busy = false;
        useSession.setState({ [field]: { ...inspection, input, design } satisfies Inspected });
      });
  };
  return update;
}

export function keepSolved(): void {
  searcher.warmUp();
  explainer.warmUp();
  const steps = [
    solveIfNeeded,
    inspector('inspected', () => currentDerived().point?.design),
    inspector('inspectedEdit', () => currentDocument().edited),
  ];
  const update = (): void => steps.forEach((step) => step());
  useDocument.subscribe(update);
  useSession.subscribe(update);
}
