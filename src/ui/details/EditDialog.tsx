import { type ReactElement, useMemo, useState } from 'react';
import type { Diagnostic } from '../../model/input-error';
import { formatMetric } from '../../studies/front';
import { CodeEditor } from '../editor/CodeEditor';
import { useDerived } from '../store/derived';
import { closeDialog } from '../store/dialogs';
import { currentDocument, endGesture } from '../store/document';
import { editDesign } from '../store/selection';
import { useShown } from '../store/shown';
import { Dialog } from '../widgets/Dialog';
import { EditVerdict } from './EditVerdict';

const LINE_WIDTH = 72;

/** JSON in which whatever fits on a line stays on one. */
function layOut(value: unknown, indent = ''): string {
  const flat = JSON.stringify(value, null, 1)?.replace(/\n */g, ' ') ?? 'null';
  if (typeof value !== 'object' || value === null || indent.length + flat.length <= LINE_WIDTH) return flat;
  const isList = Array.isArray(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  const lines = members.map(
    ([key, member]) =>
      `${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}${layOut(member, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}

function syntaxFault(text: string): Diagnostic[] {
  try {
    JSON.parse(text);
    return [];
  } catch (error) {
    const { message } = error as Error;
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? text.length);
    return [
      {
        severity: 'error',
        message,
        line: Number(/line (\d+)/.exec(message)?.[1] ?? text.slice(0, position).split('\n').length),
      },
    ];
  }
}

/** Any study's design as JSON, evaluated as it is typed. */
export default function EditDialog(): ReactElement {
  const { objectives, point } = useDerived();
  const { metrics, isEdited } = useShown();
  const [text, setText] = useState(() => layOut(currentDocument().edited ?? point?.design ?? {}));
  const faults = useMemo(() => syntaxFault(text), [text]);
  const change = (next: string): void => {
    setText(next);
    if (syntaxFault(next).length === 0) editDesign(JSON.parse(next), 'edit');
  };
  const close = (): void => {
    endGesture();
    closeDialog();
  };
  return (
    <Dialog title="Edit the design by hand" onClose={close}>
      <div className="design-editor">
        <CodeEditor label="Design as JSON" text={text} onChange={change} diagnostics={faults} />
      </div>
      <div role="status">
        {faults.length > 0 ? (
          <p className="callout error">
            Line {faults[0].line} is not valid JSON: {faults[0].message}
          </p>
        ) : (
          <EditVerdict />
        )}
        {isEdited && metrics && (
          <p>
            {objectives
              .map((objective) => `${objective.label} ${formatMetric(objective, metrics[objective.key])}`)
              .join(' · ')}
          </p>
        )}
      </div>
      <button type="button" className="primary" onClick={close}>
        Done
      </button>
    </Dialog>
  );
}
