import { parseNumber, type Field } from '@gridapi/client';
import type { RuleType } from 'react-querybuilder';
import { isNumeric } from '../server/fields';
import type { Arity } from './operators';

/** A rule's value: all of a canonical leaf but its field and operator. Without `value` it is not filled in. */
export interface Operand {
  value?: unknown;
  ignoreCase?: boolean;
  ignoreAccents?: boolean;
}

export interface Variable {
  variable: string;
  args?: unknown[];
}

export const operandOf = (rule: RuleType): Operand => (typeof rule.value === 'object' ? (rule.value as Operand) : {});

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
export const isVariable = (value: unknown): value is Variable => isObject(value) && 'variable' in value;
export const isOtherField = (value: unknown): value is { field: string } => isObject(value) && 'field' in value;

/** Whether the inputs can show it: a variable, a field, or plain values. */
export const isEditable = (value: unknown) => isVariable(value) || isOtherField(value) || ![value].flat().some(isObject);

/** The plain values in it. They outlast a change of operator, as from "is" to "is any of". */
export const valuesOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined || isObject(value) ? [] : [value];

/** The value to send, or undefined while the rule is unfinished. */
export function finish(value: unknown, arity: Arity, field: Field): unknown {
  if (isVariable(value)) return value.args?.includes('') ? undefined : { ...value, args: value.args?.map(parseNumber) };
  if (isOtherField(value)) return value;
  const values = valuesOf(value).map((one) => (one !== undefined && isNumeric(field) ? parseNumber(one) : one));
  if (arity === 'one') return values[0];
  if (arity === 'list') return values.some((one) => one !== undefined) ? values.filter((one) => one !== undefined) : undefined;
  return values[0] === undefined || values[1] === undefined ? undefined : values.slice(0, 2);
}
