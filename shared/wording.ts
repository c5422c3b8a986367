// Figures as people read them. These avoid Intl, which takes a command line 20 ms to start.

export function formatCount(count: number | string): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** Such as "1 body" and "2,000 bodies". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e12)) return value.toExponential(digits - 1);
  return size >= 10 ** digits
    ? formatCount(Math.round(value))
    : String(Number(value.toPrecision(digits)));
}

/** What rounds to zero has no sign. */
const toFixed = (value: number, decimals: number) =>
  value.toFixed(decimals).replace(/^-(?=[0.]*$)/, '');

/** With the decimals that it takes to show a difference of `resolution`, and no more. */
export function formatTo(value: number, resolution: number): string {
  const decimals = Math.ceil(-Math.log10(2 * resolution));
  if (!(decimals < 12 && Math.abs(value) < 1e12)) return formatNumber(value, 6);
  const [whole, ...fraction] = toFixed(value, Math.max(decimals, 0)).split('.');
  return [formatCount(whole), ...fraction].join('.');
}

export function formatShare(share: number): string {
  return `${formatNumber(100 * share, 2)}%`;
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
}

/** With enough digits to find the place on a scan of this diameter, however far off it lies. */
export function formatPlace(place: readonly number[], diameter: number): string {
  const decimals = Math.min(Math.max(Math.ceil(3 - Math.log10(diameter)), 0), 20);
  return `(${place.map((x) => toFixed(x, decimals)).join(', ')})`;
}
