import { select, zoom, zoomIdentity, type ZoomBehavior, zoomTransform } from 'd3';
import { type ReactElement, type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { IconButton } from '../widgets/Icon';
import { useSize } from '../widgets/use-size';
import './diagram.css';

interface ZoomPaneProps {
  /** Describes the picture, and names it when it is exported. */
  label: string;
  /** The drawing spans (0, 0) to here, with about one unit to a pixel. */
  width: number;
  height: number;
  /** `width` suits a list, which then scrolls. */
  fit?: 'all' | 'width';
  /** Fitting shrinks no further than this, for a drawing that is followed by `reveal`. */
  leastFitScale?: number;
  /** The user's zoom and pan are kept until this changes. */
  resetOn?: unknown;
  /** Pans just enough to bring this box into view whenever it changes. */
  reveal?: { x: number; y: number; width: number; height: number } | null;
  /** Elements with `data-draggable` keep their pointer events; dragging anything else pans. */
  children: ReactNode;
}

const MARGIN = 8;
const MOST_FIT_SCALE = 1.5;
const ZOOM_STEP = 1.3;

/** The point of the drawing that is under a pointer, for an element inside a ZoomPane. */
export function drawingPoint(event: { clientX: number; clientY: number; currentTarget: Element }): {
  x: number;
  y: number;
} {
  const matrix = event.currentTarget.closest<SVGGraphicsElement>('[data-drawing]')?.getScreenCTM()?.inverse();
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix);
}

/** An SVG diagram that zooms, pans and fits. The wheel pans; with Ctrl, or by pinching, it zooms. */
export function ZoomPane({
  label,
  width,
  height,
  fit = 'all',
  leastFitScale = 0.02,
  resetOn,
  reveal,
  children,
}: ZoomPaneProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const drawing = useRef<SVGGElement>(null);
  const moved = useRef(false);
  const size = useSize(frame);
  const [behaviour] = useState<ZoomBehavior<SVGSVGElement, unknown>>(() =>
    zoom<SVGSVGElement, unknown>().scaleExtent([0.02, 12]).clickDistance(4),
  );
  const act = (
    action: (target: ReturnType<typeof select<SVGSVGElement, unknown>>, element: SVGSVGElement) => void,
  ): void => {
    if (svg.current) action(select(svg.current), svg.current);
  };

  const fitNow = (): void =>
    act((target) => {
      const across = (size.width - 2 * MARGIN) / width;
      const scale = Math.max(
        leastFitScale,
        Math.min(MOST_FIT_SCALE, across, fit === 'all' ? (size.height - 2 * MARGIN) / height : Infinity),
      );
      const top = fit === 'all' ? (size.height - scale * height) / 2 : MARGIN;
      behaviour.transform(target, zoomIdentity.translate((size.width - scale * width) / 2, top).scale(scale));
      moved.current = false;
    });

  useLayoutEffect(() => {
    const element = svg.current;
    if (!element) return undefined;
    behaviour
      .filter((event: MouseEvent) =>
        event.type === 'wheel'
          ? event.ctrlKey
          : !event.button &&
            event.type !== 'dblclick' &&
            !(event.target as Element).closest('[data-draggable]'),
      )
      .on('zoom', ({ transform }: { transform: object }) => {
        moved.current = true;
        drawing.current?.setAttribute('transform', String(transform));
      });
    select(element).call(behaviour);
    const pan = (event: WheelEvent): void => {
      if (event.ctrlKey) return;
      const { k } = zoomTransform(element);
      behaviour.translateBy(select(element), -event.deltaX / k, -event.deltaY / k);
      event.preventDefault();
    };
    element.addEventListener('wheel', pan, { passive: false });
    return () => element.removeEventListener('wheel', pan);
  }, [behaviour]);

  useLayoutEffect(() => void (moved.current = false), [resetOn]);
  useLayoutEffect(() => {
    // A list keeps to its top and bottom; a picture may be dragged partly out of view.
    const slack = fit === 'width' ? MARGIN : Math.max(width, height);
    const bottom = fit === 'width' ? Math.max(height, size.height - 2 * MARGIN) : height;
    behaviour
      .extent([
        [0, 0],
        [size.width, size.height],
      ])
      .translateExtent([
        [-slack, -slack],
        [width + slack, bottom + slack],
      ]);
    if (!moved.current && size.width > 0) fitNow();
    // eslint-disable-next-line react-hooks/exhaustive-deps -- fitNow reads exactly these
  }, [behaviour, size, width, height, fit, resetOn]);

  useEffect(() => {
    if (!reveal || !svg.current) return;
    const transform = zoomTransform(svg.current);
    const [left, top] = transform.invert([0, 0]);
    const [right, bottom] = transform.invert([svg.current.clientWidth, svg.current.clientHeight]);
    const shift = (low: number, high: number, from: number, to: number): number =>
      from < low ? low - from : Math.min(0, high - to);
    const [dx, dy] = [
      shift(left, right, reveal.x, reveal.x + reveal.width),
      shift(top, bottom, reveal.y, reveal.y + reveal.height),
    ];
    if (dx !== 0 || dy !== 0) behaviour.translateBy(select(svg.current), dx, dy);
  }, [behaviour, reveal, size]);

  return (
    <div className="zoom-pane" ref={frame}>
      <svg
        ref={svg}
        role="group"
        aria-label={label}
        data-picture={label}
        data-width={width}
        data-height={height}
      >
        <g ref={drawing} data-drawing>
          {children}
        </g>
      </svg>
      <div className="zoom-buttons">
        <IconButton
          name="minus"
          label="Zoom out"
          onClick={() => act((target) => behaviour.scaleBy(target, 1 / ZOOM_STEP))}
        />
        <IconButton
          name="plus"
          label="Zoom in"
          onClick={() => act((target) => behaviour.scaleBy(target, ZOOM_STEP))}
        />
        <IconButton name="fit" label="Fit" onClick={fitNow} />
      </div>
    </div>
  );
}
