// No separator in four digits, which are often a year.
const format = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 17, useGrouping: 'min2' });
const wholeFormat = new Intl.NumberFormat(undefined, { useGrouping: 'min2' });

const symbol = (type: string) => format.formatToParts(1234567.5).find((part) => part.type === type)?.value ?? '';
const decimalMark = symbol('decimal');
const groupMark = normalize(symbol('group'));
const localDigits = Array.from({ length: 10 }, (_, digit) => format.format(digit));

/** Folds what a keyboard would type differently: kinds of space, apostrophe and minus, and the marks of writing direction. */
function normalize(text: string): string {
  return text.replace(/\p{Bidi_Control}/gu, '').replace(/\s/g, ' ').replaceAll('’', "'").replaceAll('−', '-');
}

/** Text with ASCII digits in place of the locale's own. */
export const toAsciiDigits = (text: string) =>
  normalize(text).replace(/\p{Nd}/gu, (digit) => (localDigits.includes(digit) ? String(localDigits.indexOf(digit)) : digit));

/** A number in the browser's locale. The server sends one with too many digits as text, and all of them are shown. */
export function formatNumber(value: number | string): string {
  if (typeof value === 'number') return format.format(value);
  const [, whole, fraction] = /^(-?\d+)(?:\.(\d+))?$/.exec(value) ?? [];
  if (whole === undefined) return value;
  // A BigInt has no negative zero.
  const wholeText = wholeFormat.format(whole === '-0' ? -0 : BigInt(whole));
  if (fraction === undefined) return wholeText;
  return wholeText + decimalMark + fraction.replace(/\d/g, (digit) => localDigits[Number(digit)] ?? digit);
}

/** Parses typed text as a number. Text that a number would round stays text, and so does invalid text, for the server to report. */
export function parseNumber(typed: unknown): unknown {
  if (typeof typed !== 'string') return typed ?? null;
  const text = typed.trim();
  if (text === '') return null;
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) && text.replace(/\D/g, '').length <= 15 ? Number(text) : text;
}

/**
 * Reads a number as the browser's locale writes it. A group mark counts only between whole groups, so in German `12.000` is twelve
 * thousand, while `12.5` is left to `parseNumber`, for which a point is the decimal mark.
 */
export function parseLocalNumber(typed: string): unknown {
  const [, sign = '', digits = ''] = /^([+-]?)(.*)$/s.exec(toAsciiDigits(typed).trim()) ?? [];
  const [whole = '', ...fractions] = digits.split(decimalMark);
  const groups = whole.split(groupMark);
  const isWhole = /^(\d*|[1-9]\d{0,2}(_\d{2,3})*_\d{3})$/.test(groups.join('_')) && !whole.includes('_');
  if (!isWhole || !/^\d*$/.test(fractions.join('.'))) return parseNumber(typed);
  return parseNumber(sign + [groups.join(''), ...fractions].join('.'));
}
