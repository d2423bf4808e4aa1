import type { KnobValue } from '../../model/design-document';
import { formatQuantity } from '../../model/quantity';
import { formatKnobText, type KnobInfo } from '../../studies/knobs';

/** A knob's value as a person would read it. */
export function describeValue(knob: KnobInfo, value: KnobValue): string {
  if (knob.type === 'number' && typeof value === 'number') return formatQuantity(value, knob.unit);
  if (knob.type === 'choice')
    return knob.options.find((option) => option.value === value)?.label ?? String(value);
  if (knob.type === 'flag') return value ? 'on' : 'off';
  return Array.isArray(value) ? value.join(', ') : formatKnobText(value);
}
