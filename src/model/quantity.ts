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

/** Of a unit that is a word, as "cycles" and "RAMs" are and "ms" and "Mbps" are not. */
const singularOf = (unit: string): string =>
  /^([a-z]{3,}|RAM)s$/.test(unit) ? unit.replace(/ies$/, 'ys').replace(/(?<=bus)es$|s$/, '') : unit;

export function formatQuantity(value: number, unit = ''): string {
  if (unit === '' || unit === '×' || unit === '%') return formatNumber(value) + unit;
  return `${formatNumber(value)} ${value === 1 ? singularOf(unit) : unit}`;
}

const SECOND_UNITS = ['s', 'ms', 'µs', 'ns'];

export function formatDuration(seconds: number): string {
  const step = Math.min(SECOND_UNITS.length - 1, Math.max(0, Math.ceil(-Math.log10(seconds) / 3)));
  return formatQuantity(seconds * 1000 ** step, SECOND_UNITS[step]);
}

export function formatPercent(fraction: number): string {
  return formatQuantity(100 * fraction, '%');
}

/** An exact count with its noun: "1 loop", "1,024 loops". */
export function formatCount(count: number, noun = '', plural = `${noun}s`): string {
  return noun ? `${whole.format(count)} ${count === 1 ? noun : plural}` : whole.format(count);
}

const FACTORS: Record<string, number> = { '': 1, k: 1e3, K: 1e3, M: 1e6, G: 1e9 };

/** Reads "120,000", "1.5e5", "120k", "0,5" or "25%". NaN if it is none of those. */
export function parseTyped(text: string, perPercent = NaN): number {
  const [, digits, suffix] = /^(-?[\d.,]+(?:e[-+]?\d+)?)([kKMG%]?)$/.exec(text.replace(/\s/g, '')) ?? [];
  if (digits === undefined) return NaN;
  const plain = /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits)
    ? digits.replaceAll(',', '')
    : digits.replace(',', '.');
  return Number(plain) * (FACTORS[suffix] ?? perPercent);
}
