import { type ReactElement, type ReactNode, useState } from 'react';
import type { CoreGraph } from '../../../model/core-graph';
import { formatCount } from '../../../model/quantity';
import { corePart, linkPart } from '../../../studies/core-graph-input';
import { hoverProps, useIsHovered } from '../../store/highlight';
import { IconButton } from '../../widgets/Icon';
import { connect, remove, reporting, type Selection, useGraphEditor } from './actions';
import { LoadField, NameField, RoleField, SideField } from './fields';

const PAGE_ROWS = 100;

interface RowProps {
  part: NonNullable<Selection>;
  children: ReactNode;
}

function Row({ part, children }: RowProps): ReactElement {
  const [key, name] =
    'core' in part
      ? [corePart(part.core), part.core]
      : [linkPart(part.source, part.target), `the link from ${part.source} to ${part.target}`];
  const isHovered = useIsHovered(key);
  const isSelected = useGraphEditor(({ selection }) => JSON.stringify(selection) === JSON.stringify(part));
  return (
    <tr
      data-hovered={isHovered ? '' : undefined}
      data-selected={isSelected ? '' : undefined}
      ref={isSelected ? scrollToRow : undefined}
      {...hoverProps(key)}
    >
      {children}
      <td>
        <IconButton name="close" label={`Delete ${name}`} onClick={() => reporting(() => remove(part))} />
      </td>
    </tr>
  );
}

const scrollToRow = (row: HTMLTableRowElement | null): void => row?.scrollIntoView({ block: 'nearest' });

interface PagedTableProps<Item> {
  noun: string;
  headings: string[];
  items: Item[];
  row(item: Item): ReactElement;
}

/** The last row is always shown, since that is where a new core or link appears. */
function PagedTable<Item>({ noun, headings, items, row }: PagedTableProps<Item>): ReactElement {
  const [count, setCount] = useState(PAGE_ROWS);
  const hidden = items.length - count - 1;
  return (
    <>
      <table className={`graph-table ${noun}-table`}>
        <caption>{formatCount(items.length, noun)}</caption>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
            <th>
              <span className="visually-hidden">Delete</span>
            </th>
          </tr>
        </thead>
        <tbody>{items.filter((_, index) => index < count || index === items.length - 1).map(row)}</tbody>
      </table>
      {hidden > 0 && (
        <button type="button" className="link" onClick={() => setCount(count + PAGE_ROWS)}>
          Show more ({formatCount(hidden)} hidden)
        </button>
      )}
    </>
  );
}

function NewLink({ graph }: { graph: CoreGraph }): ReactElement {
  const [picked, pick] = useState({ source: 0, target: 1 });
  const nameOf = (end: keyof typeof picked): string => (graph.cores[picked[end]] ?? graph.cores[0]).name;
  const ends = { source: nameOf('source'), target: nameOf('target') };
  const chooser = (end: keyof typeof picked): ReactElement => (
    <select
      aria-label={`New link's ${end}`}
      value={ends[end]}
      onChange={({ target }) => pick({ ...picked, [end]: target.selectedIndex })}
    >
      {graph.cores.map(({ name }) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
  return (
    <div className="inspector-row new-link">
      {chooser('source')} → {chooser('target')}
      <button
        type="button"
        disabled={ends.source === ends.target}
        onClick={() => reporting(() => connect(graph, ends))}
      >
        Add link
      </button>
    </div>
  );
}

export function TableTab({ graph }: { graph: CoreGraph }): ReactElement {
  const [filter, setFilter] = useState('');
  const matches = graph.cores.map(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()));
  return (
    <>
      <div className="pane-scroll graph-tables">
        <input
          type="search"
          aria-label="Filter by core"
          placeholder="Filter by core"
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        <PagedTable
          noun="core"
          headings={['Name', 'Role', 'Width µm', 'Height µm']}
          items={graph.cores.flatMap((core, index) => (matches[index] ? { core, index } : []))}
          row={({ core, index }) => (
            <Row key={index} part={{ core: core.name }}>
              <td>
                <NameField core={core} />
              </td>
              <td>
                <RoleField core={core} />
              </td>
              <td>
                <SideField core={core} side="width" />
              </td>
              <td>
                <SideField core={core} side="height" />
              </td>
            </Row>
          )}
        />
        <PagedTable
          noun="link"
          headings={['From', 'To', 'Mbps']}
          items={graph.links.filter(({ source, target }) => matches[source] || matches[target])}
          row={({ source, target, mbps }) => {
            const ends = { source: graph.cores[source].name, target: graph.cores[target].name };
            return (
              <Row key={`${source} ${target}`} part={ends}>
                <td>{ends.source}</td>
                <td>{ends.target}</td>
                <td>
                  <LoadField ends={ends} mbps={mbps} />
                </td>
              </Row>
            );
          }}
        />
      </div>
      <NewLink graph={graph} />
    </>
  );
}
