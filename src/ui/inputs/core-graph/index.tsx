import { type ReactElement, useEffect, useState } from 'react';
import type { CoreGraphInput } from '../../../studies/core-graph-input';
import { FilesEditor } from '../../editor/FilesEditor';
import { usePlace } from '../../editor/place';
import type { EditorProps, InputEditor } from '../../view-contract';
import { Icon } from '../../widgets/Icon';
import { Menu } from '../../widgets/Menu';
import { addCore, reporting, startNewGraph, useGraphEditor } from './actions';
import { GraphTab } from './GraphTab';
import { TableTab } from './TableTab';
import './core-graph.css';

const TABS = ['Graph', 'Table', 'Text'] as const;

function CoreGraphEditor({ sources, loaded, diagnostics }: EditorProps<CoreGraphInput>): ReactElement {
  const [picked, pick] = useState<(typeof TABS)[number]>('Graph');
  const hasErrors = diagnostics.some(({ severity }) => severity === 'error');
  // Only the text can mend an error.
  const shown = hasErrors ? 'Text' : picked;
  useEffect(() => usePlace.subscribe(() => pick('Text')), []);
  const graph = hasErrors ? undefined : loaded?.input.graph;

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
            aria-label="Add core"
            onClick={() => reporting(() => addCore(graph))}
          >
            <Icon name="plus" />
            Core
          </button>
        )}
        <Menu
          label="More"
          items={() => [
            {
              label: 'New graph',
              hint: 'Start from one processor and one memory',
              run() {
                startNewGraph();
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

export const editor: InputEditor<CoreGraphInput> = { Editor: CoreGraphEditor };
