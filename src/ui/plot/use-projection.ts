import { useMemo } from 'react';
import type { Point } from '../../studies/contract';
import { useDerived } from '../store/derived';
import { useDocument } from '../store/document';
import { useSession } from '../store/session';
import { type Overlay, overlaysFor } from '../store/solving';
import type { Size } from '../widgets/use-size';
import { PLOT_MARGIN } from './Axes';
import { chosenAxes } from './chosen-axes';
import { domainOf, makeAxis, valuesOf } from './scales';
import type { Projection } from './Series';

export interface OverlaySeries extends Overlay {
  style: number;
  isOn: boolean;
  points: Point[];
}

const NO_POINTS: Point[] = [];

export function useOverlays(): OverlaySeries[] {
  const { study, knobInfo, knobs } = useDerived();
  const wanted = useDocument((state) => state.document.view?.overlays) ?? study.overlays;
  const fronts = useSession((state) => state.overlays);
  const { method, baseline } = knobs;
  return useMemo(
    () =>
      overlaysFor(knobInfo, { method, ...(baseline === undefined ? {} : { baseline }) }).map(
        (overlay, index) => {
          const isOn = wanted?.includes(overlay.value) ?? false;
          return {
            ...overlay,
            style: index + 1,
            isOn,
            points: (isOn && fronts[overlay.value]?.points) || NO_POINTS,
          };
        },
      ),
    [knobInfo, method, baseline, wanted, fronts],
  );
}

/** The axes. They follow the fronts and not the bound, so nothing shifts under a drag. */
export function useProjection({ width, height }: Size, extra: readonly Pick<Point, 'metrics'>[]): Projection {
  const { objectives, result } = useDerived();
  const view = useDocument((state) => state.document.view);
  const ghost = useSession((state) => state.ghost?.points) ?? NO_POINTS;
  const overlays = useOverlays();
  const points = result?.front.points ?? NO_POINTS;
  return useMemo(() => {
    const all = [points, ghost, extra, ...overlays.map((overlay) => overlay.points)];
    const { xObjective, yObjective, logX, logY } = chosenAxes(objectives, view, points);
    return {
      xObjective,
      yObjective,
      x: makeAxis(
        xObjective,
        domainOf(valuesOf(all, xObjective.key), logX),
        [PLOT_MARGIN.left, width - PLOT_MARGIN.right],
        logX,
      ),
      y: makeAxis(
        yObjective,
        domainOf(valuesOf(all, yObjective.key), logY),
        [height - PLOT_MARGIN.bottom, PLOT_MARGIN.top],
        logY,
      ),
      isStaircase: objectives.length === 2,
    };
  }, [objectives, view, points, ghost, extra, overlays, width, height]);
}
