import type { ReactElement } from 'react';

interface TabsProps<Tab extends string> {
  label: string;
  tabs: readonly Tab[];
  shown: Tab;
  onPick(tab: NoInfer<Tab>): void;
}

/** A bar at the top of a pane that chooses among its ways to show one thing. */
export function Tabs<Tab extends string>({ label, tabs, shown, onPick }: TabsProps<Tab>): ReactElement {
  return (
    <div className="file-bar">
      <div className="file-tabs" role="group" aria-label={label}>
        {tabs.map((tab) => (
          <button
            key={tab}
            type="button"
            className="tab"
            aria-pressed={tab === shown}
            onClick={() => onPick(tab)}
          >
            {tab}
          </button>
        ))}
      </div>
    </div>
  );
}
