import type { ReactElement } from 'react';
import { formatCount } from '../../../model/quantity';
import { groupBy, largest, range, sum } from '../../../search/collections';
import { SharingChart } from '../../../ui/diagram/SharingChart';
import type { Detail } from '../explain';

/** All cores at once. They have no law in common, so their units can stand in the same columns. */
export function LawChart({ cores }: Detail): ReactElement {
  const operators = cores.map(({ schematic }) =>
    groupBy(
      schematic.boxes.filter(({ role }) => role === 'operator'),
      ({ label }) => label,
    ),
  );
  const kinds = [...new Set(operators.flatMap((own) => [...own.keys()]))].sort();
  const columns = kinds.flatMap((kind) =>
    range(largest(operators, (own) => own.get(kind)?.length ?? 0)).map(() => kind),
  );
  const units = operators.flatMap((own, core) => {
    const firstRow = sum(cores.slice(0, core), ({ laws }) => laws.length);
    return [...own].flatMap(([kind, boxes]) =>
      boxes.map(({ routes }, at) => ({
        column: columns.indexOf(kind) + at,
        rows: routes.map((law) => firstRow + law),
        title: `${kind} in core ${core + 1}`,
      })),
    );
  });
  const rows = cores.flatMap(({ laws, pitch }, core) =>
    laws.map(({ name, parts, count }) => ({
      name,
      parts,
      title: `${name}: ${formatCount(count * pitch, 'cycle')} in a step of the model`,
      weight: count * pitch,
      note: String(core + 1),
    })),
  );
  return (
    <>
      <SharingChart
        label="Laws and units"
        headings={['Cycles taken', 'Core']}
        {...{ rows, columns, units }}
      />
      <p className="picture-key">A dot is a unit that a law uses. Joined dots are one unit.</p>
    </>
  );
}
