import { type DesignSource, type DesignState, designStateSchema } from '../model/design-document';
import type { Lesson } from './read-lesson';
import type { Change, Rules, Setup } from './schema';

/** What a step puts on screen, and what it lets the student touch. */
export interface Stage {
  design: DesignState;
  rules: Rules;
}

/** With its keys in one order, however it was made. */
export const canonical = (design: DesignState): string => JSON.stringify(designStateSchema.parse(design));

export const isSameSource = (a: DesignSource, b: DesignSource): boolean =>
  a === b ||
  JSON.stringify(designStateSchema.shape.source.parse(a)) ===
    JSON.stringify(designStateSchema.shape.source.parse(b));

/** Another example keeps only the knobs and the view, and another study nothing but the input. */
export function changed(design: DesignState, change: Change = {}): DesignState {
  const { study = design.study, example, revision = 1, knobs, view } = change;
  const source = example === undefined ? design.source : { example, revision };
  const kept: DesignState =
    study !== design.study
      ? { study, source, knobs: {} }
      : isSameSource(source, design.source)
        ? design
        : { study, source, knobs: design.knobs, view: design.view };
  const { forced = kept.forced, forbidden = kept.forbidden, edited = kept.edited } = change;
  return {
    ...kept,
    knobs: { ...kept.knobs, ...knobs },
    forced: forced?.length ? forced : undefined,
    forbidden: forbidden?.length ? forbidden : undefined,
    edited: edited ?? undefined,
    point: (knobs ?? change.forced ?? change.forbidden) ? undefined : kept.point,
    view: view ? { ...kept.view, ...view } : kept.view,
  };
}

function staged({ design, rules }: Stage, setup: Setup = {}): Stage {
  const next = changed(design, setup);
  const kept: Rules = next.study === design.study ? rules : { allow: rules.allow };
  const unlessShown = (keys?: string[]): string[] | undefined =>
    keys?.filter((key) => !setup.show?.includes(key));
  const {
    show = kept.show,
    hide = unlessShown(kept.hide),
    lock = unlessShown(kept.lock),
    allow = kept.allow,
  } = setup;
  return { design: next, rules: { show, hide, lock, allow } };
}

/** Every step starts from the lesson's design, so that none depends on what the student did before. */
export function stageOf({ frontMatter, steps, carried }: Lesson, start: DesignState, step: number): Stage {
  return staged(staged({ design: carried?.design ?? start, rules: {} }, frontMatter), steps[step - 1]?.setup);
}

/** A `shown` knob is free, and stands out of "More knobs". */
export type Access = 'free' | 'shown' | 'locked' | 'hidden';

export function accessUnder({ show, hide, lock }: Rules, key: string, constraint: string): Access {
  if (hide?.includes(key)) return 'hidden';
  if (lock?.includes(key)) return 'locked';
  if (!show) return 'free';
  return show.includes(key) || key === constraint ? 'shown' : 'hidden';
}
