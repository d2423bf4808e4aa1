import { memo, type ReactElement } from 'react';
import { whyNotCandidate } from '../../../hardware/accelerator/candidacy';
import {
  type AccessReport,
  type LoopReport,
  reportLoop,
  reportRegion,
} from '../../../hardware/profile-report';
import type { SoftwareTime } from '../../../hardware/software-time';
import { qualifiedRegionName } from '../../../model/program-queries';
import { formatCount, formatPercent, formatQuantity } from '../../../model/quantity';
import { focusPart } from '../../../ui/store/highlight';
import { AccuracyLink } from '../../../ui/widgets/AccuracyLink';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { IconButton } from '../../../ui/widgets/Icon';
import { regionKeys } from '../../../model/region-keys';

const MOST_LISTED = 24;
const EVIDENCE = { affine: 'affine analysis', observed: 'observed addresses' };

function patternOf({ pattern, strideBytes }: AccessReport): string {
  if (pattern === 'irregular') return pattern;
  return strideBytes === null ? 'stream' : `stream, step ${formatCount(strideBytes)} B`;
}

function LoopFacts({ report: { accesses, dependences } }: { report: LoopReport }): ReactElement {
  return (
    <>
      {dependences.length === 0 && <p>It carries no dependence, so its iterations are independent.</p>}
      {dependences
        .slice(0, MOST_LISTED)
        .map(({ kind, name, fromLine, toLine, distance, evidence }, index) => (
          <p key={index}>
            It carries <code>{name}</code>
            {kind === 'scalar' ? ' in a register' : `: ${kind} dependence, line ${fromLine} → ${toLine}`},
            distance {distance}
            {kind !== 'scalar' &&
              (evidence === 'affine' ? ', by affine analysis' : ' assumed, since observed addresses overlap')}
            .
          </p>
        ))}
      {accesses.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Access</th>
              <th>Pattern</th>
              <th className="numeric">Footprint</th>
              <th>From</th>
            </tr>
          </thead>
          <tbody>
            {accesses.slice(0, MOST_LISTED).map((access) => (
              <tr key={access.id} title={`Line ${access.line}`}>
                <td>
                  {access.kind} <code>{access.array}</code>
                </td>
                <td>{patternOf(access)}</td>
                <td className="numeric">{formatCount(access.footprint)}</td>
                <td>{EVIDENCE[access.evidence]}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {Math.max(accesses.length, dependences.length) > MOST_LISTED && (
        <p className="muted">The command line's profile lists the rest.</p>
      )}
    </>
  );
}

/** What the profile and the analyses found in one region. */
export const RegionInspector = memo(function RegionInspector({
  time,
  region,
}: {
  time: SoftwareTime;
  region: number;
}): ReactElement {
  const { kind, entries, iterations, cycles, loop, forbidden } = reportRegion(time, region);
  const facts = [
    `Entered ${formatCount(entries, 'time')}`,
    ...(iterations === undefined ? [] : [formatCount(iterations, 'iteration')]),
    `an estimated ${formatQuantity(cycles, 'cycles')} (${formatPercent(cycles / time.totalCycles)})`,
  ];
  return (
    <div className="region-inspector" role="group" aria-label="Region facts" tabIndex={0}>
      <div className="button-row">
        <h3>{qualifiedRegionName(time.program, region)}</h3>
        {!whyNotCandidate(time, region) && <ChoiceButtons choice={regionKeys(time.program)[region]} />}
        <IconButton name="close" label="Close the region's facts" onClick={() => focusPart(null)} />
      </div>
      <p>
        {facts.join(', ')}. <AccuracyLink />
      </p>
      {forbidden && (
        <p className="callout warning">
          This {kind} cannot become hardware as a whole: it {forbidden}.
        </p>
      )}
      {loop !== undefined && <LoopFacts report={reportLoop(time, loop)} />}
    </div>
  );
});
