import type { ReactElement, ReactNode } from 'react';
import { sum } from '../../search/collections';
import { hoverProps } from '../store/highlight';
import './datapath.css';

export interface RouteOption {
  name: string;
  /** What hovering it lights in the other panes. */
  parts?: string[];
}

interface RouteChooserProps {
  /** What a route is: "Function", "Step". */
  label: string;
  routes: readonly RouteOption[];
  chosen: string | null;
  onChoose(name: string | null): void;
  children?: ReactNode;
}

/** Buttons that would not fit in one row go into a list. A button's frame is as wide as three characters. */
const MOST_CHARACTERS = 48;

/** Picks one route of a datapath by name, or none. */
export function RouteChooser({ label, routes, chosen, onChoose, children }: RouteChooserProps): ReactElement {
  const isLong = sum(routes, ({ name }) => name.length + 3) > MOST_CHARACTERS;
  return (
    <div className="picture-key route-chooser" role="group" aria-label={label}>
      {label}:
      {isLong ? (
        <select
          aria-label={label}
          value={chosen ?? ''}
          onChange={({ target }) => onChoose(target.value || null)}
        >
          <option value="">Pick one to light it</option>
          {routes.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      ) : (
        routes.map(({ name, parts = [] }) => (
          <button
            key={name}
            type="button"
            className="chip"
            aria-pressed={name === chosen}
            onClick={() => onChoose(name === chosen ? null : name)}
            {...hoverProps(...parts)}
          >
            {name}
          </button>
        ))
      )}
      {children}
    </div>
  );
}
