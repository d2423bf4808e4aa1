import { type ReactElement, type ReactNode, useState } from 'react';
import { formatCount } from '../../model/quantity';
import { hoverProps, useIsHovered } from '../store/highlight';
import { IconButton } from '../widgets/Icon';
import { connect, remove, reporting, useGraphEditor } from './actions';
import { type EditableGraph, endsOf, type Part } from './editable-graph';

const PAGE_ROWS = 100;

interface RowProps {
  graph: EditableGraph;
  part: Part;
  hoverKey: string;
  children: ReactNode;
}

function Row({ graph, part, hoverKey: key, children }: RowProps): ReactElement {
  const name = 'node' in part ? part.node : `the ${graph.nouns.link} from ${part.source} to ${part.target}`;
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
        <IconButton
          name="close"
          label={`Delete ${name}`}
          onClick={() => reporting(() => remove(graph, part))}
        />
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

/** The last row is always shown, since that is where a new node or link appears. */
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

function NewLink({ graph }: { graph: EditableGraph }): ReactElement {
  const [picked, pick] = useState({ source: 0, target: 1 });
  const nameOf = (end: keyof typeof picked): string => (graph.nodes[picked[end]] ?? graph.nodes[0]).name;
  const ends = { source: nameOf('source'), target: nameOf('target') };
  const chooser = (end: keyof typeof picked): ReactElement => (
    <select
      aria-label={`New ${graph.nouns.link}'s ${end}`}
      value={ends[end]}
      onChange={({ target }) => pick({ ...picked, [end]: target.selectedIndex })}
    >
      {graph.nodes.map(({ name }) => (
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
        Add {graph.nouns.link}
      </button>
    </div>
  );
}

export function TableTab({ graph }: { graph: EditableGraph }): ReactElement {
  const [filter, setFilter] = useState('');
  const { nodes, links, nouns, nodeColumns, linkColumns } = graph;
  const cells = (columns: typeof nodeColumns, index: number): ReactNode =>
    Object.entries(columns).map(([heading, cell]) => <td key={heading}>{cell(index)}</td>);
  const matches = nodes.map(({ name }) => name.toLowerCase().includes(filter.trim().toLowerCase()));
  return (
    <>
      <div className="pane-scroll graph-tables">
        <input
          type="search"
          aria-label={`Filter by ${nouns.node}`}
          placeholder={`Filter by ${nouns.node}`}
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        <PagedTable
          noun={nouns.node}
          headings={Object.keys(nodeColumns)}
          items={[...nodes.keys()].filter((node) => matches[node])}
          row={(node) => (
            <Row key={node} graph={graph} part={{ node: nodes[node].name }} hoverKey={nodes[node].part}>
              {cells(nodeColumns, node)}
            </Row>
          )}
        />
        <PagedTable
          noun={nouns.link}
          headings={['From', 'To', ...Object.keys(linkColumns)]}
          items={[...links.keys()].filter(
            (link) => matches[links[link].source] || matches[links[link].target],
          )}
          row={(link) => {
            const ends = endsOf(graph, link);
            return (
              <Row key={JSON.stringify(ends)} graph={graph} part={ends} hoverKey={links[link].part}>
                <td className="link-end">{ends.source}</td>
                <td className="link-end">{ends.target}</td>
                {cells(linkColumns, link)}
              </Row>
            );
          }}
        />
      </div>
      <NewLink graph={graph} />
    </>
  );
}
