import type { ReactElement } from 'react';
import { formatCount } from '../../../model/quantity';
import { setView, useDocument } from '../../../ui/store/document';
import { contradictionIn } from '../selection';
import type { Props } from './props';
import { RegionList } from './RegionList';
import { SearchTree } from './SearchTree';
import { shownCatalogue } from './shown-regions';

const TABS = ['Candidates', 'Search tree'] as const;

export function RegionsPicture(props: Props): ReactElement {
  const tab = useDocument(({ document }) => (document.view?.stepping ? 'Search tree' : 'Candidates'));
  const catalogue = shownCatalogue(props);
  if (!catalogue) return <p className="placeholder">The regions are shown once there is a design.</p>;
  const contradiction = tab === 'Search tree' && contradictionIn(catalogue.regions, props.choices);
  const buildable = catalogue.regions.filter(({ obstacle }) => !obstacle).length;
  const Part = tab === 'Candidates' ? RegionList : SearchTree;
  return (
    <>
      <div className="regions-tabs">
        {TABS.map((name) => (
          <button
            key={name}
            type="button"
            className="tab"
            aria-pressed={name === tab}
            onClick={() => setView({ stepping: name === 'Search tree' || undefined })}
          >
            {name}
          </button>
        ))}
        <span>
          {tab === 'Search tree'
            ? 'merit for cost · ★ best · ✕ pruned'
            : `${formatCount(props.design?.regions.length ?? 0)} of ${formatCount(buildable, 'region')} chosen`}
        </span>
      </div>
      {contradiction ? (
        <p className="placeholder">{contradiction}</p>
      ) : (
        <Part {...props} catalogue={catalogue} />
      )}
    </>
  );
}
