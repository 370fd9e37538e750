import { afterEach, describe, expect, test, vi } from 'vitest';
import { field } from './fake-server.js';

const { NumberFormat, DateTimeFormat } = Intl;

/** The client as a browser with that locale loads it. */
function clientIn(locale: string) {
  vi.resetModules();
  vi.spyOn(Intl, 'NumberFormat').mockImplementation(function (_, options) { return new NumberFormat(locale, options); });
  vi.spyOn(Intl, 'DateTimeFormat').mockImplementation(function (_, options) { return new DateTimeFormat(locale, options); });
  return import('../src/index.js');
}

afterEach(() => void vi.restoreAllMocks());

const [amount, day, seen] = [field('amount', 'decimal'), field('day', 'date'), field('seen', 'timestamptz')];
const numbers = [0, 7, -1234, 12_000, 1.234, 0.123, -0.5, 1e-7, 1234567.891, '9007199254740993', '-0.1234567890123456789'];

describe.each([
  'en-US', 'en-GB', 'en-IN', 'en-CA', 'de-DE', 'de-CH', 'fr-FR', 'es-ES', 'sv-SE', 'fi-FI', 'hu-HU', 'bg-BG', 'vi-VN', 'ko-KR', 'zh-TW',
  'ja-JP', 'th-TH', 'ar-EG', 'fa-IR', 'he-IL', 'bn-BD',
])('in %s', (locale) => {
  test('what a cell shows parses back to its value', async () => {
    const { formatCell, parseCell } = await clientIn(locale);
    expect(numbers.map((value) => parseCell(amount, formatCell(amount, value)))).toEqual(numbers);

    const days = [new Date(1987, 3, 5), new Date(2024, 11, 31), new Date('0050-01-02T00:00')];
    expect(days.map((value) => parseCell(day, formatCell(day, value)))).toEqual(days);

    const times = Array.from({ length: 24 }, (_, hour) => new Date(2024, 1, 11, hour, 1, 59));
    expect(times.map((value) => parseCell(seen, formatCell(seen, value)))).toEqual(times);
  });
});

test.each([
  ['de-DE', '12.000', 12_000], ['de-DE', '1.234', 1234], ['de-DE', '12,5', 12.5], ['de-DE', '12.5', 12.5], ['de-DE', '0.125', 0.125],
  ['de-DE', '1,234.5', '1,234.5'], ['en-US', '1,234', 1234], ['en-US', '1,5', '1,5'], ['en-US', '1.234,5', '1.234,5'],
  ['fr-FR', '12 000,5', 12_000.5], ['en-US', '12 kg', '12 kg'], ['en-US', '-', '-'],
])('in %s the number "%s" is read as %j', async (locale, text, value) =>
  expect((await clientIn(locale)).parseCell(amount, text)).toBe(value));

test.each(['2/30/2024', '4/5/87', '4/5/1987, 25:00:00', '4/5/1987 10:00 +02', '4/5/1987, 1:00:00 CET', 'May 1, 2024'])(
  'the time "%s" is left for the server to judge', async (text) => expect((await clientIn('en-US')).parseCell(seen, text)).toBe(text));

test('text that shows the current value keeps that value', async () => {
  const { formatCell, parseCell } = await clientIn('en-US');
  const current = new Date(2024, 1, 11, 8, 0, 0, 250);
  expect(parseCell(seen, formatCell(seen, current), current)).toBe(current);
});
