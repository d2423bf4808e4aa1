import type { ReactElement, ReactNode } from 'react';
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

/** Longer names than this, taken together, go into a list. */
const MOST_CHARACTERS = 64;

/** Picks one route of a datapath by name, or none. */
export function RouteChooser({ label, routes, chosen, onChoose, children }: RouteChooserProps): ReactElement {
  const isLong = routes.map(({ name }) => name).join('  ').length > MOST_CHARACTERS;
  return (
    <div className="picture-key route-chooser" role="group" aria-label={label}>
      {label}:
      {isLong ? (
        <select
          aria-label={label}
          value={chosen ?? ''}
          onChange={({ target }) => onChoose(target.value || null)}
        >
          <option value="">Choose one</option>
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
