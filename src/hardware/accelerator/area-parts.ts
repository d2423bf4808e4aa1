export const AREA_PARTS = [
  'operators',
  'registers',
  'multiplexers',
  'control',
  'interfaces',
  'scratchpads',
] as const;
export type AreaBreakdown = Record<(typeof AREA_PARTS)[number], number>;
