import type { ReactElement, ReactNode } from 'react';
import { create } from 'zustand';
import { IconButton } from '../widgets/Icon';

type Area = 'input' | 'picture' | 'details' | 'front';

/** The pane that fills the workspace, if one does. */
export const useEnlarged = create<{ area: Area | null }>(() => ({ area: null }));

interface PaneProps {
  area: Area;
  title: string;
  /** Shown after the title. */
  tools?: ReactNode;
  children: ReactNode;
}

export function Pane({ area, title, tools, children }: PaneProps): ReactElement {
  const isEnlarged = useEnlarged((state) => state.area === area);
  return (
    <section className={`pane ${area}-pane${isEnlarged ? ' enlarged' : ''}`} aria-label={title}>
      <div className="pane-head">
        <h2>{title}</h2>
        {tools}
        <span className="enlarge">
          <IconButton
            name={isEnlarged ? 'shrink' : 'expand'}
            label={isEnlarged ? 'Show all panes' : `Enlarge the ${area} pane`}
            onClick={() => useEnlarged.setState({ area: isEnlarged ? null : area })}
          />
        </span>
      </div>
      {children}
    </section>
  );
}
