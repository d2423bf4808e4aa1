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
