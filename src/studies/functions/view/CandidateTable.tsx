import { memo, type ReactElement } from 'react';
import { formatCount, formatQuantity, formatShort } from '../../../model/quantity';
import { regionKeys } from '../../../model/region-keys';
import { regionPart } from '../../../ui/inputs/program/regions';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import type { Candidate } from '../candidate';
import { limitOf } from '../limit';
import type { Props } from './props';

const MOST_ROWS = 60;

interface RowProps {
  candidate: Candidate;
  choice: string;
  isChosen: boolean;
  isEnergy: boolean;
}

const Row = memo(
  function Row({ candidate, choice, isChosen, isEnergy }: RowProps): ReactElement {
    const { region, name, calls, area, areaUm2, savedCycles, savedPj } = candidate;
    const isHovered = useIsHovered(regionPart(region));
    const [logic, memories, masters] = [area.logic, area.memories, area.busMasters].map((part) =>
      formatQuantity(part, 'µm²'),
    );
    return (
      <tr
        className={`${isChosen ? 'chosen' : ''}${isHovered ? ' hovered' : ''}`}
        {...hoverProps(regionPart(region))}
      >
        <th scope="row">
          {isChosen && '✓ '}
          {name}
          <small>
            {formatCount(calls, 'call')}, {limitOf(candidate)}-bound
          </small>
        </th>
        <td className="numeric">{formatShort(isEnergy ? savedPj / 1e6 : savedCycles)}</td>
        <td className="numeric" title={`Logic ${logic}, memories ${memories}, bus masters ${masters}`}>
          {formatShort(areaUm2)}
        </td>
        <td className="numeric">
          <ChoiceButtons choice={choice} />
        </td>
      </tr>
    );
  },
  // Each explanation brings new copies of the same candidates.
  (a, b) => JSON.stringify(a) === JSON.stringify(b),
);

export function CandidateTable({ input, knobs, design, explained }: Props): ReactElement | null {
  const candidates = explained?.detail.candidates ?? [];
  if (candidates.length === 0) return null;
  const isEnergy = knobs.objective === 'energy';
  const isChosen = ({ region }: Candidate): boolean =>
    design?.functions.some((each) => each.region === region) ?? false;
  return (
    <table className="candidates" aria-label="Candidates">
      <thead>
        <tr>
          <th>Candidate</th>
          <th className="numeric">Saves, {isEnergy ? 'µJ' : 'cycles'}</th>
          <th className="numeric">Area, µm²</th>
          <th className="numeric">Choice</th>
        </tr>
      </thead>
      <tbody>
        {candidates
          .filter((candidate, rank) => rank < MOST_ROWS || isChosen(candidate))
          .map((candidate) => (
            <Row
              key={candidate.region}
              candidate={candidate}
              choice={regionKeys(input.program)[candidate.region]}
              isChosen={isChosen(candidate)}
              isEnergy={isEnergy}
            />
          ))}
      </tbody>
    </table>
  );
}
