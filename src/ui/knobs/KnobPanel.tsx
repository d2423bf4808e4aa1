import type { ReactElement } from 'react';
import type { KnobInfo } from '../../studies/knobs';
import { useDerived } from '../store/derived';
import { useDocument } from '../store/document';
import { useKnobAccess } from '../store/knob-access';
import { ChoiceList } from './ChoiceList';
import { Knob } from './Knob';
import './knobs.css';

export function KnobPanel(): ReactElement {
  const { study, knobInfo, knobs, knobFaults } = useDerived();
  const stored = useDocument((state) => state.document.knobs);
  const { accessTo } = useKnobAccess();
  const others = knobInfo.filter(({ key }) => key !== study.constraint.knob && accessTo(key) !== 'hidden');
  const advanced = others.filter((knob) => knob.advanced && accessTo(knob.key) === 'free');
  const changed = advanced.filter(({ key }) => key in stored).length;
  const render = (knob: KnobInfo): ReactElement => (
    <Knob key={knob.key} knob={knob} value={knobs[knob.key]} isLocked={accessTo(knob.key) === 'locked'} />
  );
  return (
    <div className="knobs" role="group" aria-label="Knobs">
      <ChoiceList />
      {knobFaults.map((fault) => (
        <p key={fault} className="callout warning">
          A stored knob is passed over: {fault}.
        </p>
      ))}
      {others.filter((knob) => !advanced.includes(knob)).map(render)}
      {advanced.length > 0 && (
        <details>
          <summary>More knobs{changed > 0 && ` (${changed} changed)`}</summary>
          {advanced.map(render)}
        </details>
      )}
    </div>
  );
}
