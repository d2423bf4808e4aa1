import { memo, type ReactElement } from 'react';
import { formatCount, formatShort } from '../../../model/quantity';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import type { Catalogue, Region, RegionVersion } from '../region';
import type { Props } from './props';
import { chosenIn, partOf, shownCatalogue, usePicked } from './shown-regions';

const MOST_ROWS = 30;

function Head({ first, hasChoice }: { first: string; hasChoice?: true }): ReactElement {
  return (
    <thead>
      <tr>
        <th>{first}</th>
        <th className="numeric">Cost</th>
        <th className="numeric">Merit</th>
        {hasChoice && <th className="numeric">Choice</th>}
      </tr>
    </thead>
  );
}

function Figures({ cost, merit }: RegionVersion): ReactElement {
  return (
    <>
      <td className="numeric">{formatShort(cost)}</td>
      <td className="numeric">{formatShort(merit)}</td>
    </>
  );
}

const ChosenRow = memo(function ChosenRow(props: {
  region: Region;
  versions: RegionVersion[];
  index: number;
}): ReactElement {
  const { region, versions, index } = props;
  const part = partOf(region.identity);
  const notes = [
    region.identity.bench,
    versions.length > 1 && `version ${index + 1} of ${versions.length}`,
    versions[index].traits,
  ];
  return (
    <tr className={useIsHovered(part) ? 'hovered' : undefined} {...hoverProps(part)}>
      <th scope="row">
        {region.identity.name}
        <small>{notes.filter(Boolean).join(', ')}</small>
      </th>
      <Figures {...versions[index]} />
      <td className="numeric">
        <ChoiceButtons choice={region.key} />
      </td>
    </tr>
  );
});

function Tables({ catalogue, design }: Props & { catalogue: Catalogue }): ReactElement {
  const { regions, versions } = catalogue;
  const picked = usePicked(catalogue);
  const chosen = chosenIn(catalogue, design);
  // After a knob has moved, the design can be a moment newer than the catalogue.
  const rows = [...chosen]
    .filter(([position, index]) => index < versions[position].length)
    .sort(([a, first], [b, second]) => versions[b][second].merit - versions[a][first].merit);
  return (
    <>
      {picked >= 0 && versions[picked].length > 0 && (
        <table className="region-table" aria-label="Versions">
          <Head first={`Versions of ${regions[picked].identity.name}`} />
          <tbody>
            {versions[picked].map((version, index) => (
              <tr key={index} className={chosen.get(picked) === index ? 'chosen' : undefined}>
                <th scope="row">
                  {chosen.get(picked) === index && '✓ '}Version {index + 1}
                  <small>{version.traits}</small>
                </th>
                <Figures {...version} />
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {rows.length > 0 && (
        <table className="region-table" aria-label="Chosen regions">
          <Head first="Chosen" hasChoice />
          <tbody>
            {rows.slice(0, MOST_ROWS).map(([position, index]) => (
              <ChosenRow
                key={position}
                region={regions[position]}
                versions={versions[position]}
                index={index}
              />
            ))}
          </tbody>
        </table>
      )}
      {rows.length > MOST_ROWS && (
        <p className="muted">And {formatCount(rows.length - MOST_ROWS)} more, of less merit.</p>
      )}
    </>
  );
}

export function RegionTables(props: Props): ReactElement | null {
  const catalogue = shownCatalogue(props);
  return catalogue ? <Tables {...props} catalogue={catalogue} /> : null;
}
