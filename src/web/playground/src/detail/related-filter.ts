import type { Filter, GridDescription, Relation, Row } from '@gridapi/client';
import { allOf } from '../filters/match';

/** Whether the page can list a relation's rows, for which it must see the fields that join them. */
export const canList = (relation: Relation, { relations }: GridDescription) =>
  Boolean(relation.through ? relations.find(({ name }) => name === relation.via?.[0])?.on : relation.on);

// A null refers to nothing, and nothing is what an empty list matches.
const joinedTo = (row: Row, on: Relation['on']) => allOf(Object.entries(on ?? {}).map(([own, field]): Filter =>
  row[own] == null ? { field, op: 'in', value: [] } : { field, op: 'eq', value: row[own] }));

/** The filter that finds a row's related rows in their own grid. Through a junction, it follows the far grid's way back to that. */
export function relatedFilter(relation: Relation, row: Row, own: GridDescription, far: GridDescription): Filter | null {
  if (!relation.through) return joinedTo(row, relation.on);
  const [toJunction, fromJunction] = relation.via ?? [];
  const back = far.relations.find(({ through, grid, via }) =>
    through === relation.through && grid === own.name && via?.[1] !== fromJunction);
  if (!back?.via?.[0]) throw new Error(`${far.name} has no relation back through ${relation.through}. Open that grid instead.`);
  return { field: back.via[0], op: 'any', value: joinedTo(row, own.relations.find(({ name }) => name === toJunction)?.on ?? null) };
}
