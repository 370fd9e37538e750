import type { Field, Filter, Operator } from '@gridapi/client';
import { generateID, isRuleGroup, type Path, type RuleGroupType, type RuleType } from 'react-querybuilder';
import { allOf } from '../filters/match';
import { finish, isEditable, operandOf } from './operands';
import { arityOf, operatorsOf } from './operators';

type Node = RuleGroupType | RuleType;
export type Fields = ReadonlyMap<string, Field>;

/** Stands for a field in a rule that holds any canonical filter as text. No column's name starts so. */
export const jsonField = '_json';

export function toRules(filter: Filter | null, fields: Fields): RuleGroupType {
  const node = filter && toNode(filter, fields);
  return node && isRuleGroup(node) ? node : { id: generateID(), combinator: 'and', rules: node ? [node] : [] };
}

function toNode(filter: Filter, fields: Fields): Node {
  const id = generateID();
  if ('and' in filter) return { id, combinator: 'and', rules: filter.and.map((member) => toNode(member, fields)) };
  if ('or' in filter) return { id, combinator: 'or', rules: filter.or.map((member) => toNode(member, fields)) };
  if ('not' in filter) {
    const inner = toRules(filter.not, fields);
    return inner.not ? { id, combinator: 'and', not: true, rules: [inner] } : { ...inner, not: true };
  }

  if ('field' in filter) {
    const { field: name, op, ...operand } = filter;
    const field = fields.get(name);
    const arity = arityOf(op);
    const isKnown = field && operatorsOf(field).some((operator) => operator.name === op);
    const fits = () => isEditable(operand.value) && !(arity === 'one' && Array.isArray(operand.value));
    if (isKnown && (arity === 'none' || (fits() && finish(operand.value, arity, field) !== undefined))) {
      return { id, field: name, operator: op, value: operand };
    }
  }

  return { id, field: jsonField, operator: 'json', value: { value: JSON.stringify(filter) } };
}

/** Unfinished rules and empty groups drop out. `owners` gets the id of the rule at each path, as the server's errors name it. */
export function toFilter(node: Node, fields: Fields, owners = new Map<string, string>(), path = 'filter'): Filter | null {
  if (!isRuleGroup(node)) {
    const leaf = toLeaf(node, fields);
    if (leaf) owners.set(path, node.id ?? '');
    return leaf;
  }

  const members: Filter[] = [];
  for (const rule of node.rules) {
    const member = toFilter(rule, fields, owners, `${path}${node.not ? '.not' : ''}.${node.combinator}[${members.length}]`);
    if (member) members.push(member);
  }

  if (members.length === 0) return null;
  const group = node.combinator === 'or' ? { or: members } : { and: members };
  return node.not ? { not: group } : group;
}

function toLeaf(rule: RuleType, fields: Fields): Filter | null {
  const { value, ...options } = operandOf(rule);
  if (rule.field === jsonField) return typeof value === 'string' ? parseJson(value) : null;
  const field = fields.get(rule.field);
  const arity = arityOf(rule.operator);
  const op = rule.operator as Operator;
  if (!field) return null;
  if (arity === 'none') return { field: field.name, op };
  const finished = finish(value, arity, field);
  return finished === undefined ? null : { field: field.name, op, value: finished, ...options };
}

export function parseJson(text: string): Filter | null {
  try {
    return JSON.parse(text) as Filter | null;
  } catch {
    return null;
  }
}

/** What must hold along with the rule at `path`: its neighbours in each AND group above it, down to the first NOT. */
export function conditionsAround(group: RuleGroupType, [place, ...rest]: Path, fields: Fields): Filter | null {
  if (group.not || place === undefined) return null;
  const neighbours = group.combinator === 'and' ? group.rules.filter((_, index) => index !== place) : [];
  const inner = group.rules[place];
  const below = inner && isRuleGroup(inner) ? conditionsAround(inner, rest, fields) : null;
  return allOf([...neighbours.map((rule) => toFilter(rule, fields)), below]);
}
