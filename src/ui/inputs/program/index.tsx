import { StreamLanguage } from '@codemirror/language';
import { c } from '@codemirror/legacy-modes/mode/clike';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { lazy, type ReactElement, Suspense, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { isCSource } from '../../../compiler/project';
import type { DriverDiagnostic, Program } from '../../../model/program';
import { allCallees, drivenFunction } from '../../../model/program-queries';
import { extensionOf, type SourceFile } from '../../../model/source-file';
import { largest } from '../../../search/collections';
import type { ProgramInput } from '../../../studies/program-input';
import { FilesEditor, useCurrentFile } from '../../editor/FilesEditor';
import { showPlace } from '../../editor/place';
import { hover, useHighlight } from '../../store/highlight';
import type { EditorProps, InputEditor } from '../../view-contract';
import { IconButton } from '../../widgets/Icon';
import { annotations, type LineHeat, showHeat, showLineClasses } from './annotations';
import { BuildDialog } from './BuildDialog';
import { ProgramOutput } from './ProgramOutput';
import { fileOfRegion, linesOfRegion, regionAtLine, regionPart, regionsAmong } from './regions';
import './program.css';

// A fifth of the size of the full C++ grammar, which matters on the first screen.
const C_LANGUAGE = StreamLanguage.define(c);

const DriverPanel = lazy(() => import('./DriverPanel'));

/** Counts span many decades, and a root keeps the middling ones visible. */
function heatOf({ lines }: Program, file: string): LineHeat[] {
  const hottest = largest(lines, ({ count }) => count, 1);
  return lines
    .filter((entry) => entry.file === file)
    .map(({ line, count }) => ({ line, count, heat: Math.sqrt(count / hottest) }));
}

function lineClasses(
  program: Program,
  file: string,
  chosen: readonly string[],
  hovered: readonly string[],
): [number, string][] {
  const mark = (regions: number[], name: string): [number, string][] =>
    regions
      .filter((id) => fileOfRegion(program, id) === file)
      .flatMap((id) => linesOfRegion(program, id).map((line): [number, string] => [line, name]));
  const regions = regionsAmong(program, chosen);
  const callees = allCallees(
    program,
    regions.flatMap((id) => program.regions[id].blocks),
  ).map((callee) => program.functions[callee].region);
  return [
    ...mark([...regions, ...callees], 'line-chosen'),
    ...mark(regionsAmong(program, hovered), 'line-hovered'),
  ];
}

function ProgramEditor({ sources, loaded, diagnostics, chosen }: EditorProps<ProgramInput>): ReactElement {
  const [view, setView] = useState<EditorView | null>(null);
  const [isBuildOpen, setBuildOpen] = useState(false);
  const { hovered, focused } = useHighlight();
  const file = useCurrentFile(sources);
  const name = file?.name ?? '';
  const program = loaded?.input.program;
  const profiled = loaded?.sources.files.find((other) => other.name === name);
  // Line numbers mean something only while the text is the one that was profiled.
  const current = profiled && profiled.content === file?.content ? program : undefined;
  const pointable = useRef({ current, name });
  useLayoutEffect(() => {
    pointable.current = { current, name };
  });

  useEffect(() => {
    if (current) view?.dispatch({ effects: showHeat.of(heatOf(current, name)) });
  }, [view, current, name]);
  // Each dispatch forces a layout, and most designs along a drag differ only in how their regions are built.
  const marked = [chosen.toSorted(), hovered].join('|');
  useLayoutEffect(() => {
    if (current) view?.dispatch({ effects: showLineClasses.of(lineClasses(current, name, chosen, hovered)) });
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `marked` stands for both lists
  }, [view, current, name, marked]);
  useEffect(() => {
    const [region] = program && focused ? regionsAmong(program, [focused.part]) : [];
    if (program && region)
      showPlace({ file: fileOfRegion(program, region), line: program.regions[region].line });
    // eslint-disable-next-line react-hooks/exhaustive-deps -- a new profile must not move the editor
  }, [focused]);

  const fault = diagnostics.find((diagnostic): diagnostic is DriverDiagnostic => 'driver' in diagnostic);
  const driver = fault?.driver ?? program?.driver;
  const isTakenOver = sources.files.some((other) => other.name === driver?.file);

  const pointing = EditorView.domEventHandlers({
    mousemove(event, editor) {
      const { current: known, name: shown } = pointable.current;
      const { number } = editor.state.doc.lineAt(
        editor.lineBlockAtHeight(event.clientY - editor.documentTop).from,
      );
      const region = known && regionAtLine(known, shown, number);
      hover(region ? [regionPart(region)] : undefined);
    },
    mouseleave: () => hover(),
  });
  const extensionsFor = (shown: SourceFile): Extension =>
    isCSource(shown) || ['h', 'hpp', 'inc'].includes(extensionOf(shown.name))
      ? [C_LANGUAGE, annotations, pointing]
      : [];
  return (
    <>
      <FilesEditor
        sources={sources}
        diagnostics={diagnostics}
        extensionsFor={extensionsFor}
        onReady={setView}
      >
        <IconButton
          name="settings"
          label="Macros, headers and arguments"
          onClick={() => setBuildOpen(true)}
        />
      </FilesEditor>
      <Suspense>
        {driver && !isTakenOver && (
          <DriverPanel
            driver={driver}
            sources={sources}
            top={program && drivenFunction(program)}
            isAtFault={fault !== undefined}
          />
        )}
      </Suspense>
      {program && <ProgramOutput program={program} />}
      {isBuildOpen && <BuildDialog sources={sources} onClose={() => setBuildOpen(false)} />}
    </>
  );
}

export const editor: InputEditor<ProgramInput> = { Editor: ProgramEditor };
