import type { Aggregate, Field, Filter, GridDescription, GroupField } from '@gridapi/client';
import { hasFacet, isDated, isIdentifier, isKey, isNumeric } from '../server/fields';

const periods = { year: [12, 0], quarter: [3, 0], month: [1, 0], week: [0, 7], day: [0, 1] } as const;
const functions = { sum: 'Sum', avg: 'Mean', min: 'Least', max: 'Greatest', median: 'Median' } as const;

export const levelOf = (level: GroupField) => (typeof level === 'string' ? { field: level, by: undefined } : level);

export const fieldNamed = ({ fields }: GridDescription, name: string) => fields.find((field) => field.name === name);

export const levelChoices = (description: GridDescription): GroupField[] => description.fields
  .filter((field) => hasFacet(field) && field.type !== 'array' && !isKey(description, field))
  .flatMap((field: Field): GroupField[] =>
    isDated(field) ? Object.keys(periods).map((by) => ({ field: field.name, by: by as keyof typeof periods })) : [field.name]);

export const aggregateChoices = (description: GridDescription): Aggregate[] => description.fields
  .filter((field) => field.filterable && isNumeric(field) && !isIdentifier(description, field))
  .flatMap((field) => Object.keys(functions).map((fn) => ({ field: field.name, fn: fn as Aggregate['fn'] })));

export function levelLabel(description: GridDescription, level: GroupField): string {
  const { field, by } = levelOf(level);
  return `${fieldNamed(description, field)?.label ?? field}${by ? ` by ${by}` : ''}`;
}

export const aggregateLabel = (description: GridDescription, { field, fn }: Aggregate) =>
  `${functions[fn as keyof typeof functions] ?? fn} of ${fieldNamed(description, field)?.label ?? field}`;

/** A period's key is its first day, which would not read as a year or a month. */
export function periodLabel(level: GroupField, key: unknown): string | undefined {
  const [, year, month] = /^(\d{4})-(\d\d)-/.exec(String(key)) ?? [];
  const quarter = `${year} Q${Math.ceil(Number(month) / 3)}`;
  const labels: Record<string, string | undefined> = { year, quarter, month: `${year}-${month}` };
  return year && labels[levelOf(level).by ?? ''];
}

/** The filter that finds a group's rows. */
export function groupFilter(level: GroupField, key: unknown): Filter {
  const { field, by } = levelOf(level);
  const end = new Date(`${String(key)}T00:00:00Z`);
  if (!by || by === 'hour' || Number.isNaN(end.getTime())) return { field, op: 'in', value: [key] };
  const [months, days] = periods[by];
  end.setUTCMonth(end.getUTCMonth() + months, end.getUTCDate() + days - 1);
  return { field, op: 'between', value: [key, end.toISOString().replace(/T.*/, '')] };
}
