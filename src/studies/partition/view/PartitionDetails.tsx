import { type ReactElement, useState } from 'react';
import { useDerived } from '../../../ui/store/derived';
import { endGesture, setKnob } from '../../../ui/store/document';
import { type Knobs, type Metric, type Subject, WEIGHTS } from '../knobs';
import { Dendrogram } from './Dendrogram';
import { Placements } from './Placements';
import type { Props } from './props';

function Segments<Value extends string>({
  label,
  values,
  current,
  onPick,
}: {
  label: string;
  values: Value[];
  current: Value;
  onPick(value: Value): void;
}): ReactElement {
  return (
    <div className="segments" role="group" aria-label={label}>
      {values.map((value) => (
        <button key={value} type="button" aria-pressed={value === current} onClick={() => onPick(value)}>
          {value}
        </button>
      ))}
    </div>
  );
}

function Weights({ knobs, subject }: { knobs: Knobs; subject: Subject }): ReactElement {
  return (
    <div className="closeness-weights">
      {(Object.entries(WEIGHTS[subject]) as [Metric, readonly [string, number]][]).map(
        ([metric, [label]]) => (
          <label key={metric}>
            {label.replace(/.*: /, '')}
            <input
              type="range"
              min={0}
              max={1}
              step={0.05}
              value={knobs[metric]}
              onChange={({ target }) => setKnob(metric, target.valueAsNumber, metric)}
              onPointerUp={endGesture}
            />
          </label>
        ),
      )}
    </div>
  );
}

export function PartitionDetails(props: Props): ReactElement {
  const [subject, setSubject] = useState<Subject>('objects');
  // The weights as they are now, so that the dendrogram follows a drag without waiting for the search.
  const knobs = useDerived().knobs as Knobs;
  const detail = props.explained?.detail;
  const placeOf = (item: number): number | undefined => {
    const place =
      subject === 'channels'
        ? detail?.buses.findIndex(({ channels }) => channels.includes(item))
        : detail?.homes[item];
    return place === -1 ? undefined : place;
  };
  return (
    <>
      <div className="button-row closeness-tabs">
        <Segments
          label="What to cluster"
          values={Object.keys(WEIGHTS) as Subject[]}
          current={subject}
          onPick={(value: Subject) => setSubject(value)}
        />
        <Segments
          label="Normalise"
          values={['local', 'global']}
          current={knobs.normalisation}
          onPick={(value) => setKnob('normalisation', value)}
        />
      </div>
      <Weights knobs={knobs} subject={subject} />
      <Dendrogram graph={props.input.graph} {...{ knobs, subject, placeOf }} />
      <Placements {...props} />
    </>
  );
}
