import { type ComponentType, lazy, type ReactElement, Suspense } from 'react';
import { chosenAxes } from '../plot/chosen-axes';
import { FrontPlot } from '../plot/FrontPlot';
import { Legend } from '../plot/Legend';
import { currentDerived, useStudy } from '../store/derived';
import { currentDocument, setView, useDocument } from '../store/document';
import { Guard } from '../widgets/Guard';
import { Menu, type MenuItem } from '../widgets/Menu';
import './explore.css';

function PlotWithLegend(): ReactElement {
  return (
    <>
      <FrontPlot />
      <Legend />
    </>
  );
}

const TABS = [
  { id: undefined, label: 'Plot', Body: PlotWithLegend },
  {
    id: 'parallel',
    label: 'Parallel',
    Body: lazy(async () => ({ default: (await import('./ParallelPlot')).ParallelPlot })),
  },
  {
    id: 'table',
    label: 'Table',
    Body: lazy(async () => ({ default: (await import('./PointTable')).PointTable })),
  },
  { id: 'sweep', label: 'Sweep', Body: lazy(async () => ({ default: (await import('./Sweep')).Sweep })) },
  {
    id: 'compare',
    label: 'Compare',
    Body: lazy(async () => ({ default: (await import('./Comparison')).Comparison })),
  },
] as const satisfies { id?: string; label: string; Body: ComponentType }[];

export const tabsFor = (objectiveCount: number): (typeof TABS)[number][] =>
  TABS.filter(({ id }) => id !== 'parallel' || objectiveCount >= 3);

export function axisItems(): MenuItem[] {
  const { objectives, result } = currentDerived();
  const { logX, logY } = chosenAxes(objectives, currentDocument().view, result?.front.points ?? []);
  const pairs = objectives.flatMap((x) => objectives.filter((y) => y !== x).map((y) => ({ x, y })));
  return [
    {
      label: `${logX ? 'Linear' : 'Logarithmic'} x axis`,
      run: () => setView({ logX: !logX }),
    },
    {
      label: `${logY ? 'Linear' : 'Logarithmic'} y axis`,
      run: () => setView({ logY: !logY }),
    },
    ...pairs.map(({ x, y }, index) => ({
      heading: index === 0 ? 'Plot' : undefined,
      label: `${y.label} against ${x.label.toLowerCase()}`,
      run: () => setView({ x: x.key, y: y.key }),
    })),
  ];
}

/** The ways to look at the front. */
export function FrontTabs(): ReactElement {
  const tabs = tabsFor(useStudy().objectives().length);
  const stored = useDocument((state) => state.document.view?.tab);
  const pinCount = useDocument((state) => state.document.pins?.length);
  const current = tabs.find(({ id }) => id === stored) ?? tabs[0];
  return (
    <div className="front-body">
      <div className="front-tabs">
        {tabs.map((tab) => (
          <button
            key={tab.label}
            type="button"
            className="tab"
            aria-pressed={tab === current}
            onClick={() => setView({ tab: tab.id })}
          >
            {tab.label}
            {tab.id === 'compare' && pinCount && ` ${pinCount}`}
          </button>
        ))}
        {current.id === undefined && <Menu label="Axes" items={axisItems} />}
      </div>
      <Guard retryOn={current}>
        <Suspense>
          <current.Body />
        </Suspense>
      </Guard>
    </div>
  );
}
