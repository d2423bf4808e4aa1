import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { textOf } from '../../../formats/decode';
import type { NamedGraph } from '../../../model/dataflow';
import { type DataflowInput, graphPart } from '../../../studies/dataflow-input';
import { programInput } from '../../../studies/program-input';
import { DataflowPicture } from '../../diagram/DataflowPicture';
import { RouteChooser } from '../../diagram/RouteChooser';
import { FilesEditor } from '../../editor/FilesEditor';
import { usePlace } from '../../editor/place';
import type { EditorProps, InputEditor } from '../../view-contract';
import { Tabs } from '../../widgets/Tabs';
import { editor as programEditor } from '../program';

const TABS = ['Text', 'Graphs'] as const;

function Graphs({ graphs }: { graphs: NamedGraph[] }): ReactElement {
  const [chosen, choose] = useState<string | null>(null);
  const graph = graphs.find(({ name }) => name === chosen) ?? graphs[0];
  const routes = graphs.map((own) => ({ name: own.name, parts: [graphPart(own)] }));
  return (
    <>
      {graphs.length > 1 && (
        <RouteChooser label="Graph" routes={routes} chosen={graph.name} onChoose={choose} />
      )}
      <DataflowPicture label="Dataflow graph" graph={graph} />
    </>
  );
}

function Text({ loaded, ...props }: EditorProps<DataflowInput>): ReactElement {
  const compiled = useMemo(() => {
    const program = loaded?.input.program;
    return program ? { ...loaded, input: { ...loaded.input, program } } : null;
  }, [loaded]);
  return programInput.recognises(props.sources.files) === true ? (
    <programEditor.Editor {...props} loaded={compiled} />
  ) : (
    <FilesEditor sources={props.sources} diagnostics={props.diagnostics} />
  );
}

function DataflowEditor(props: EditorProps<DataflowInput>): ReactElement {
  const { sources, loaded } = props;
  const [picked, pick] = useState<(typeof TABS)[number] | null>(null);
  useEffect(() => usePlace.subscribe(({ place }) => place.line && pick('Text')), []);
  const hasText = useMemo(() => sources.files.some((file) => textOf(file) !== null), [sources]);
  const shown = loaded ? (picked ?? (hasText ? 'Text' : 'Graphs')) : 'Text';
  return (
    <>
      <Tabs label="Show the input as" tabs={TABS} shown={shown} onPick={pick} />
      {shown === 'Graphs' && loaded ? <Graphs graphs={loaded.input.graphs} /> : <Text {...props} />}
    </>
  );
}

export const editor: InputEditor<DataflowInput> = { Editor: DataflowEditor };
