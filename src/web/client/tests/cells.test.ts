import { beforeEach, describe, expect, test, vi } from 'vitest';
import { agGridColumns, decodeRows, encodeRow, formatCell, keyOf, muiColumns, type Row } from '../src/index.js';
import { field, gridOf, orders } from './fake-server.js';

const decode = (row: Row) => decodeRows(orders, [row])[0] ?? {};

describe.each([
  ['UTC', 0], ['America/Los_Angeles', 480], ['America/Sao_Paulo', 180], ['Asia/Kathmandu', -345], ['Pacific/Apia', -780],
])('in %s', (zone, offset) => {
  beforeEach(() => void vi.stubEnv('TZ', zone));

  test('the zone is in force', () => expect(new Date('2024-01-15T00:00Z').getTimezoneOffset()).toBe(offset));

  // São Paulo had no midnight on 4 November 2018.
  test.each([['2024-03-10', 2024, 3, 10], ['2018-11-04', 2018, 11, 4], ['0050-01-01', 50, 1, 1], ['-000043-03-15', -43, 3, 15]])(
    '%s is on its day, there and back', (text, year, month, day) => {
      const date = decode({ day: text }).day as Date;
      expect([date.getFullYear(), date.getMonth() + 1, date.getDate()]).toEqual([year, month, day]);
      expect(encodeRow(orders, { day: new Date(date) })).toEqual({ day: text });
    });

  test('a timestamp is the wall clock, and a timestamptz an instant', () => {
    expect(decode({ seen: '2024-05-01T23:30:00', paid: '2024-05-01T23:30:00.123456Z' }))
      .toEqual({ seen: new Date(2024, 4, 1, 23, 30), paid: new Date(Date.UTC(2024, 4, 1, 23, 30, 0, 123)) });
    expect(encodeRow(orders, { seen: new Date(2024, 4, 1, 23, 30), paid: new Date(0) }))
      .toEqual({ seen: '2024-05-01T23:30:00.000', paid: '1970-01-01T00:00:00.000Z' });
  });

  // Apia skipped that day, and Los Angeles that hour.
  test.each([
    { day: '2011-12-30', seen: '2024-03-10T02:30:00.000001', paid: '2024-05-01T12:00:00.123456Z' },
    { day: '+5874897-12-31', seen: 'infinity', paid: null, id: '9007199254740993', name: '2024-03-10' },
  ])('untouched row %# goes back as it came', (row) => expect(encodeRow(orders, decode(row))).toEqual(row));

  test('a Date that was changed in place is sent as changed', () => {
    const row = decode({ day: '2024-03-10' });
    (row.day as Date).setDate(11);
    expect(encodeRow(orders, row)).toEqual({ day: '2024-03-11' });
  });

  test('a key keeps its dates', () =>
    expect(keyOf({ ...orders, key: ['day', 'id'] }, decode({ id: 1, day: '2024-03-10' }))).toEqual(['2024-03-10', 1]));
});

test('an invalid date does not erase a cell', () => expect(() => encodeRow(orders, { day: new Date(NaN) })).toThrow("'day' is not"));

test.each([
  ['12.5', 12.5], [' -3 ', -3], ['', null], ['9007199254740993', '9007199254740993'], ['0.1234567890123456789', '0.1234567890123456789'],
  ['0x10', '0x10'],
])('both grids read the typed number "%s" without loss', (typed, value) => {
  expect(muiColumns(orders)[0]?.valueParser?.(typed)).toBe(value);
  expect(agGridColumns(orders)[0]?.valueParser?.({ newValue: typed })).toBe(value);
});

test('cells are shown whole', () => {
  expect(formatCell(field('n', 'float'), 0.123456789)).toMatch(/^0.123456789$/);
  expect(formatCell(field('n', 'decimal'), '12345678901234567.891')).toMatch(/^12.345.678.901.234.567.891$/);
  expect(formatCell(field('tags', 'array', { options: [{ value: 'a', label: 'Ay' }] }), ['a', 'b'])).toBe('Ay, b');
  expect(formatCell(field('at', 'geometry'), { type: 'Point', coordinates: [1.5, 2] })).toBe('1.5, 2');
  expect(formatCell(field('more', 'json'), { a: [1] })).toBe('{"a":[1]}');
});

const mixed = gridOf(
  field('id', 'uuid', { editable: false }),
  field('state', 'enum', { options: [{ value: 'p', label: 'Paid' }], nullable: false }),
  field('span', 'range', { operators: ['contains', 'isEmpty', 'isBlank'] }),
  field('a.b', 'json', { filterable: false, sortable: false }),
  field('paid', 'timestamptz', { operators: ['lt', 'between'] }),
);

test('MUI columns offer only what the server takes', () => {
  const columns = muiColumns(mixed, [{ value: 'contains' }, { value: 'equals' }, { value: 'isEmpty' }]);
  expect(columns).toMatchObject([
    { field: 'id', headerName: 'ID', type: 'string', editable: false, filterOperators: [{ value: 'equals' }, { value: 'isEmpty' }] },
    { type: 'singleSelect', editable: true, valueOptions: [{ value: 'p', label: 'Paid' }] },
    { filterOperators: [{ value: 'isEmpty' }] },
    { filterable: false, sortable: false, editable: false },
    { type: 'dateTime', filterable: true },
  ]);
  expect(muiColumns(mixed)[0]?.filterable).toBe(false);
});

test('AG Grid columns offer only what the server takes', () => {
  const columns = agGridColumns(mixed);
  expect(columns).toMatchObject([
    { field: 'id', editable: false, filterParams: { filterOptions: ['equals', 'notEqual', 'blank', 'notBlank'] } },
    { cellEditor: 'agSelectCellEditor', cellEditorParams: { values: ['p'] } },
    { filterParams: { filterOptions: ['blank'] } },
    { filter: false, sortable: false, editable: false },
    { filter: 'agDateColumnFilter', filterParams: { filterOptions: ['lessThan', 'inRange'], includeTime: true } },
  ]);
  expect(columns[3]?.valueGetter?.({ data: { 'a.b': 1 } })).toBe(1);
  expect(columns[4]?.cellEditorSelector?.({ value: 'infinity' })).toEqual({ component: 'agTextCellEditor' });
});
