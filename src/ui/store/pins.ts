import type { DesignDocument } from '../../model/design-document';
import { currentDerived } from './derived';
import { changeDocument, currentDocument } from './document';
import { notify } from './notices';
import { useSession } from './session';

export type Pin = NonNullable<DesignDocument['pins']>[number];

const MOST_PINS = 8;

export const pinName = (index: number): string => String.fromCharCode(65 + index);

export function unpin(index: number): void {
  const pins = currentDocument().pins?.filter((_, other) => other !== index);
  changeDocument({ pins: pins?.length ? pins : undefined });
}

/** Pins the design on screen, with the knobs that it was found under. */
export function pinShown(): void {
  const { pins = [], edited, knobs } = currentDocument();
  const metrics = edited === undefined ? undefined : useSession.getState().inspectedEdit?.evaluation.metrics;
  const point = metrics ? { metrics, design: edited } : currentDerived().point;
  if (!point) return notify('info', 'There is no design to pin.');
  const twin = pins.findIndex(
    (pin) => JSON.stringify([pin.metrics, pin.design]) === JSON.stringify([point.metrics, point.design]),
  );
  if (twin >= 0) return notify('info', `This design is already pinned as ${pinName(twin)}.`);
  if (pins.length >= MOST_PINS)
    return notify('warning', `At most ${MOST_PINS} designs can be pinned. Remove one under Compare.`);
  changeDocument({ pins: [...pins, { metrics: point.metrics, design: point.design, knobs }] });
  notify('info', `Pinned as ${pinName(pins.length)}. See it under Compare.`);
}
