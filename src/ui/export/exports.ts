import { writeDesignFile } from '../../formats/own-formats';
import type { DesignDocument } from '../../model/design-document';
import { resultAsJson, type RunResult } from '../../studies/report';
import { explainer, jobOf } from '../clients/solver';
import { currentDerived } from '../store/derived';
import { showDialog } from '../store/dialogs';
import { currentDocument } from '../store/document';
import { notifyError } from '../store/notices';
import { useSession } from '../store/session';
import type { MenuItem } from '../widgets/Menu';
import { download, fileName } from './download';
import { picturesOnPage, pngOf, standaloneSvg } from './pictures';

export const designFileName = (): string => fileName('', 'paretoscope.json');

export function saveDocument(document: DesignDocument): void {
  download(designFileName(), writeDesignFile(document), 'application/json');
}

export const saveDesignFile = (): void => saveDocument(currentDocument());

const reporting = (work: () => Promise<void>) => (): void => void work().catch(notifyError);

function resultExports(): MenuItem[] {
  const { study, result, objectives, selected, point } = currentDerived();
  if (!result) return [];
  const edit = currentDocument().edited === undefined ? null : useSession.getState().inspectedEdit;
  const run: RunResult = {
    ...result.front,
    study: study.id,
    objectives,
    selected,
    edited: edit ? { design: edit.design, ...edit.evaluation } : undefined,
  };
  const design = edit?.evaluation.metrics ? edit.design : point?.design;
  const csv = async (): Promise<void> => {
    const summaries = await explainer.summarise(
      jobOf(result),
      run.points.map((each) => each.design),
    );
    const { resultAsCsv } = await import('../../studies/report-csv');
    download(fileName('front', 'csv'), resultAsCsv(run, summaries), 'text/csv');
  };
  return [
    { heading: 'Data', label: 'Front as CSV', run: reporting(csv) },
    {
      label: 'Front as JSON',
      run: () => download(fileName('front', 'json'), resultAsJson(run), 'application/json'),
    },
    ...(design ? (study.exports ?? []) : []).map(({ id, label, extension }) => ({
      label,
      run: reporting(async () =>
        download(fileName(id, extension), await explainer.exportDesign(jobOf(result), design, id)),
      ),
    })),
    ...(design && study.hardware
      ? [
          {
            label: study.hardware,
            hint: 'The selected design as hardware, in a zip',
            run: reporting(async () => (await import('./hardware')).downloadHardware(result, design)),
          },
        ]
      : []),
  ];
}

function pictureExports(): MenuItem[] {
  return picturesOnPage().flatMap((picture, index) => [
    {
      heading: index === 0 ? 'Pictures' : undefined,
      label: `${picture.name}: SVG`,
      run: () => download(fileName(picture.name, 'svg'), standaloneSvg(picture).text, 'image/svg+xml'),
    },
    {
      label: `${picture.name}: PNG`,
      run: reporting(async () => download(fileName(picture.name, 'png'), await pngOf(picture))),
    },
  ]);
}

export function exportItems(): MenuItem[] {
  return [
    { label: 'Design file', hint: 'Everything needed to open this again', run: saveDesignFile },
    {
      label: 'Report',
      hint: 'One page to print, or to save as PDF',
      run: () => showDialog({ kind: 'report' }),
    },
    {
      label: 'Command line',
      hint: 'The command that reproduces this view',
      run: () => showDialog({ kind: 'command' }),
    },
    ...resultExports(),
    ...pictureExports(),
  ];
}
