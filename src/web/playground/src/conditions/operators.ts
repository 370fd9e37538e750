import type { Field, Operator } from '@gridapi/client';

export type Arity = 'none' | 'one' | 'pair' | 'list';

/** In the order of the menu. Areas and relations have no editor here, and are kept as JSON. */
const operators: Partial<Record<Operator, [label: string, arity: Arity]>> = {
  eq: ['is', 'one'],
  ne: ['is not', 'one'],
  in: ['is any of', 'list'],
  notIn: ['is none of', 'list'],
  contains: ['contains', 'one'],
  notContains: ['does not contain', 'one'],
  startsWith: ['starts with', 'one'],
  endsWith: ['ends with', 'one'],
  like: ['is like', 'one'],
  matches: ['has the words', 'one'],
  gt: ['is more than', 'one'],
  ge: ['is at least', 'one'],
  lt: ['is less than', 'one'],
  le: ['is at most', 'one'],
  between: ['is between', 'pair'],
  notBetween: ['is not between', 'pair'],
  hasAny: ['has any of', 'list'],
  hasAll: ['has all of', 'list'],
  hasNone: ['has none of', 'list'],
  overlaps: ['overlaps', 'pair'],
  within: ['is within', 'pair'],
  isNull: ['is null', 'none'],
  isNotNull: ['is not null', 'none'],
  isEmpty: ['is empty', 'none'],
  isNotEmpty: ['is not empty', 'none'],
  isBlank: ['is blank', 'none'],
  isNotBlank: ['is not blank', 'none'],
};

export const arityOf = (operator: string): Arity => operators[operator as Operator]?.[1] ?? 'none';

export const operatorsOf = (field: Field) => Object.entries(operators)
  .filter(([name, [, arity]]) => field.operators.includes(name as Operator) && (field.type !== 'geometry' || arity === 'none'))
  .map(([name, [label]]) => ({ name, label }));
