import { range } from '../../../search/collections';
import { type Design, type UnitKind, UNITS } from '../design';

const SHORT_NAMES: Record<UnitKind, string> = { alus: 'ALU', multipliers: 'MUL', memoryPorts: 'MEM' };

export const unitsOf = (design: Design): { unit: UnitKind; instance: number; label: string }[] =>
  UNITS.flatMap((unit) =>
    range(design[unit]).map((instance) => ({ unit, instance, label: `${SHORT_NAMES[unit]}${instance + 1}` })),
  );

export const rowOf = (design: Design, { unit, instance }: { unit: UnitKind; instance: number }): number =>
  UNITS.slice(0, UNITS.indexOf(unit)).reduce((row, earlier) => row + design[earlier], instance);
