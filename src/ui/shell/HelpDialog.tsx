import type { ReactElement } from 'react';
import { useDerived } from '../store/derived';
import { closeDialog } from '../store/dialogs';
import { useKnobAccess } from '../store/knob-access';
import { Dialog } from '../widgets/Dialog';
import { SHORTCUTS } from './actions';

const MODIFIER = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

export function HelpDialog(): ReactElement {
  const { study, knobInfo } = useDerived();
  const { accessTo } = useKnobAccess();
  const keys = [
    ...SHORTCUTS.map((shortcut) => [shortcut.label, shortcut.keys.join(' or ').replaceAll('Mod', MODIFIER)]),
    ['Next or previous design, on the constraint', '← →'],
    ['Open pasted text, files or a link', `${MODIFIER}+V`],
    ['Zoom a diagram', `${MODIFIER}+wheel`],
  ];
  return (
    <Dialog title="Help and keyboard shortcuts" onClose={closeDialog} wide>
      <div className="help" tabIndex={0} role="group" aria-label="Help">
        <div>
          <h3>Keyboard shortcuts</h3>
          <table>
            <tbody>
              {keys.map(([label, combination]) => (
                <tr key={label}>
                  <td>{label}</td>
                  <td className="numeric">
                    <kbd>{combination}</kbd>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          <p>
            Each point on the plot is a design that no other beats in every objective. Drag the dashed line to
            move the constraint, or click a point. Drop your own files anywhere: this study takes{' '}
            {study.input.description}.
          </p>
          <p className="muted">
            After {study.paper.authors}, “{study.paper.title}”. Paretoscope is free software under the GNU
            GPL, version 3 or later.
          </p>
        </div>
        <div>
          <h3>Knobs</h3>
          <dl>
            {knobInfo
              .filter(({ key }) => accessTo(key) !== 'hidden')
              .map(({ key, label, help }) => (
                <div key={key}>
                  <dt>
                    {label} <code className="muted">{key}</code>
                  </dt>
                  <dd>{help}</dd>
                </div>
              ))}
          </dl>
        </div>
      </div>
    </Dialog>
  );
}
