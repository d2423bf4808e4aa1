import { type ReactElement, useState } from 'react';
import { formatCount } from '../../model/quantity';
import { commandFor } from '../../studies/command-line';
import { SelectedDesign } from '../details/SelectedDesign';
import { useSummaries } from '../store/worker-answers';
import { describeValue } from '../knobs/describe-value';
import { useDerived } from '../store/derived';
import { closeDialog } from '../store/dialogs';
import { useDocument } from '../store/document';
import { titleOf } from '../store/reading';
import { useShown } from '../store/shown';
import { Dialog } from '../widgets/Dialog';
import { designFileName } from './exports';
import { picturesOnPage, standaloneSvg, svgDataUrl } from './pictures';
import './report.css';

const MOST_COMMAND_CHARACTERS = 400;

/** The front and the study's own picture. */
function snapshot(): { name: string; url: string }[] {
  return ['.front-pane', '.picture-pane']
    .flatMap((pane) => picturesOnPage().find(({ element }) => element.closest(pane)) ?? [])
    .map((picture) => ({ name: picture.name, url: svgDataUrl(standaloneSvg(picture).text) }));
}

export default function ReportDialog(): ReactElement {
  const { study, knobInfo, knobs, result } = useDerived();
  const document = useDocument((state) => state.document);
  const { design } = useShown();
  const [summary] = useSummaries(design ? [design] : []);
  const [pictures] = useState(snapshot);
  const { command } = commandFor(study, document, designFileName());
  return (
    <Dialog title="Report" onClose={closeDialog} wide>
      <div className="button-row report-tools">
        <span className="spacer muted">It fits one A4 or Letter page.</span>
        <button type="button" className="primary" data-autofocus onClick={() => print()}>
          Print, or save as PDF
        </button>
      </div>
      <article className="report">
        <h2>{study.question}</h2>
        <p className="muted">
          {titleOf(document)} · Paretoscope study {study.id} ·{' '}
          {result
            ? `${result.front.status} front of ${formatCount(result.front.points.length, 'point')}`
            : 'no result'}
        </p>
        <div className="report-pictures">
          {pictures.map(({ name, url }) => (
            <figure key={name}>
              <img src={url} alt={name} />
            </figure>
          ))}
        </div>
        <h3>The design</h3>
        <SelectedDesign>{summary && <p>{summary}</p>}</SelectedDesign>
        <h3>Settings</h3>
        <dl className="report-knobs">
          {knobInfo.map((knob) => (
            <div key={knob.key}>
              <dt>{knob.label}</dt>
              <dd>{describeValue(knob, knobs[knob.key])}</dd>
            </div>
          ))}
        </dl>
        {command.length <= MOST_COMMAND_CHARACTERS && <pre>{command}</pre>}
        <p className="notes">
          Method after {study.paper.authors}, “{study.paper.title}”.
        </p>
      </article>
    </Dialog>
  );
}
