import type { ReactElement } from 'react';
import { jobPart } from '../../../model/jobs';
import { formatShort } from '../../../model/quantity';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { coprocessorKey } from '../design';
import { placeJob } from './edits';
import type { Props } from './props';

const MOST_ROWS = 100;

export function JobTable({ explained }: Props): ReactElement | null {
  const hovered = useHighlight((state) => state.hovered);
  if (!explained) return null;
  const { design, detail } = explained;
  const rows = detail.processors
    .flatMap(({ runs }, processor) => runs.map((run) => ({ ...run, processor })))
    .sort((a, b) => a.job.localeCompare(b.job, 'en', { numeric: true }));
  return (
    <table aria-label="Jobs" className="placement-table">
      <thead>
        <tr>
          <th>Job</th>
          <th>On</th>
          <th>Saves, for area</th>
          <th>Coprocessor</th>
        </tr>
      </thead>
      <tbody>
        {rows.slice(0, MOST_ROWS).map(({ job, processor, configuration, offered }) => (
          <tr
            key={job}
            className={hovered.includes(jobPart(job)) ? 'hovered' : undefined}
            {...hoverProps(jobPart(job))}
          >
            <td title={configuration?.note}>{job}</td>
            <td>
              <select
                aria-label={`Processor of ${job}`}
                value={processor}
                onChange={({ target }) =>
                  placeJob(design, { job, configuration: configuration?.name }, Number(target.value))
                }
              >
                {detail.processors.map((_, index) => (
                  <option key={index} value={index}>
                    P{index + 1}
                  </option>
                ))}
              </select>
            </td>
            <td>
              <select
                aria-label={`Coprocessor of ${job}`}
                value={configuration?.name ?? ''}
                onChange={({ target }) =>
                  placeJob(design, { job, configuration: target.value || undefined }, processor)
                }
              >
                <option value="">software</option>
                {offered.map(({ name, saved, area, note }) => (
                  <option key={name} value={name} title={note}>
                    {formatShort(saved)} for {formatShort(area)}
                  </option>
                ))}
              </select>
            </td>
            <td>{offered.length > 0 && <ChoiceButtons choice={coprocessorKey(job)} />}</td>
          </tr>
        ))}
      </tbody>
      {rows.length > MOST_ROWS && (
        <caption>
          The first {MOST_ROWS} of {rows.length} jobs
        </caption>
      )}
    </table>
  );
}
