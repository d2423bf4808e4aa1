import type { CoreRole } from '../../../model/core-graph';

/** About the origin: a rectangle for a master, round for a slave, a drum for a memory, a hexagon for both. */
export function outlineOf(role: CoreRole, width: number, height: number): string {
  const [x, y] = [width / 2, height / 2];
  const inset = Math.min(x, y);
  if (role === 'master') return `M${-x},${-y}H${x}V${y}H${-x}Z`;
  if (role === 'both')
    return `M${-x},0L${inset / 2 - x},${-y}H${x - inset / 2}L${x},0L${x - inset / 2},${y}H${inset / 2 - x}Z`;
  if (role === 'slave') {
    const corner = (across: number, down: number): string =>
      `a${inset},${inset} 0 0 1 ${across * inset},${down * inset}`;
    return `M${x - inset},${-y}${corner(1, 1)}V${y - inset}${corner(-1, 1)}H${inset - x}${corner(-1, -1)}V${inset - y}${corner(1, -1)}Z`;
  }
  const lip = inset / 3;
  const rim = (sweep: number, across: number): string => `a${x},${lip} 0 0 ${sweep} ${across},0`;
  return `M${-x},${lip - y}${rim(1, width)}V${y - lip}${rim(1, -width)}ZM${x},${lip - y}${rim(1, -width)}`;
}
