const threeDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const compact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3, notation: 'compact' });
const whole = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });

/** Three significant digits; millions and above as 1.23M. */
export function formatNumber(value: number): string {
  return (Math.abs(value) >= 999_500 ? compact : threeDigits).format(value);
}

/** For narrow places such as axes and gutters: thousands too are shortened, as 12.3k. */
export function formatShort(value: number): string {
  return compact.format(value).replace('K', 'k');
}

export function formatQuantity(value: number, unit = ''): string {
  return formatNumber(value) + (unit === '' || unit === '×' || unit === '%' ? unit : ` ${unit}`);
}

export function formatPercent(fraction: number): string {
  return formatQuantity(100 * fraction, '%');
}

/** An exact count with its noun: "1 loop", "1,024 loops". */
export function formatCount(count: number, noun = '', plural = `${noun}s`): string {
  return noun ? `${whole.format(count)} ${count === 1 ? noun : plural}` : whole.format(count);
}
