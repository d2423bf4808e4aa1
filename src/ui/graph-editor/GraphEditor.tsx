import { type ReactElement, useEffect, useState } from 'react';
import { FilesEditor } from '../editor/FilesEditor';
import { usePlace } from '../editor/place';
import type { EditorProps } from '../view-contract';
import { Icon } from '../widgets/Icon';
import { Menu } from '../widgets/Menu';
import { addNode, reporting, startNewGraph, useGraphEditor } from './actions';
import { GraphTab } from './GraphTab';
import { TableTab } from './TableTab';
import { capitalised } from '../store/notices';
import type { EditableGraph } from './editable-graph';
import './graph-editor.css';

const TABS = ['Graph', 'Table', 'Text'] as const;

/** A larger graph opens as a table. */
const MOST_DRAWN_AT_ONCE = 2000;

interface GraphEditorProps extends Pick<EditorProps<unknown>, 'sources' | 'diagnostics'> {
  graph?: EditableGraph;
  /** The YAML that "New graph" starts from, and what it holds. */
  starter: { hint: string; text(): string };
}

/** A graph as a drawing, a table and text, all of which edit the files. */
export function GraphEditor({
  sources,
  diagnostics,
  graph: latest,
  starter,
}: GraphEditorProps): ReactElement {
  const [picked, pick] = useState<(typeof TABS)[number] | null>(null);
  const hasErrors = diagnostics.some(({ severity }) => severity === 'error');
  // Only the text can mend an error.
  const shown = hasErrors
    ? 'Text'
    : (picked ?? ((latest?.nodes.length ?? 0) > MOST_DRAWN_AT_ONCE ? 'Table' : 'Graph'));
  useEffect(() => usePlace.subscribe(() => pick('Text')), []);
  const graph = hasErrors ? undefined : latest;

  return (
    <>
      <div className="file-bar graph-bar">
        <div className="file-tabs" role="group" aria-label="Show the input as">
          {TABS.map((tab) => (
            <button
              key={tab}
              type="button"
              className="tab"
              aria-pressed={tab === shown}
              disabled={hasErrors && tab !== 'Text'}
              onClick={() => pick(tab)}
            >
              {tab}
            </button>
          ))}
        </div>
        {graph && shown !== 'Text' && (
          <button
            type="button"
            className="quiet"
            aria-label={`Add ${graph.nouns.node}`}
            onClick={() => reporting(() => addNode(graph))}
          >
            <Icon name="plus" />
            {capitalised(graph.nouns.node)}
          </button>
        )}
        <Menu
          label="More"
          items={() => [
            {
              label: 'New graph',
              hint: starter.hint,
              run() {
                startNewGraph(starter.text());
                pick('Graph');
              },
            },
            {
              label: 'Arrange',
              hint: 'Lay the graph out afresh',
              run: () => useGraphEditor.setState({ layout: null }),
            },
          ]}
        />
      </div>
      {shown === 'Text' && (
        <div className="pane-fill" onFocus={() => pick('Text')}>
          <FilesEditor sources={sources} diagnostics={diagnostics} />
        </div>
      )}
      {shown === 'Table' && graph && <TableTab graph={graph} />}
      {shown === 'Graph' && graph && <GraphTab graph={graph} />}
    </>
  );
}
