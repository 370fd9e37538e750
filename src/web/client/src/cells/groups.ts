import type { GridDescription } from '../api/description.js';
import type { Row } from '../api/queries.js';
import { isDateType, toDate } from './dates.js';
import { decodeRows, fieldOf } from './rows.js';
import { isNumeric } from './text.js';

const groupPrefix = 'group:';

/** An aggregate that a grid has asked for. */
export interface AskedAggregate {
  field: string;
  fn: string;
  /** The member of a group's row that holds it. A pivot's members end in the separator and `id`. */
  name: string;
  id: string;
}

export const isGroupId = (id: unknown): id is string => typeof id === 'string' && id.startsWith(`${groupPrefix}[`);

/** The keys that lead to a group, outermost first, as the server wrote them in its `_id`. */
export const keysOfGroup = (id: string) => JSON.parse(id.slice(groupPrefix.length)) as unknown[];

/**
 * Like `decodeRows`, for rows that may hold aggregates. A tree's parent shows those of its subtree in place of its own cells, and the
 * rows of a tree name their label's field in `_labelField`.
 */
export function decodeGridRows(description: GridDescription, rows: Row[], aggregates: AskedAggregate[], separator: string): Row[] {
  return decodeRows(description, rows).map((row) => {
    if (description.tree && '_children' in row && !isGroupId(row._id)) row._labelField = description.tree.label;
    const isSummary = !('_id' in row) || isGroupId(row._id);
    for (const aggregate of aggregates) {
      const ofSubtree = row[`_total_${aggregate.name}`];
      if (ofSubtree !== undefined && Number(row._children) > 0) row[aggregate.name] = decodeAggregate(description, aggregate, ofSubtree);
      if (!isSummary) continue;
      for (const name of Object.keys(row).filter((each) => each === aggregate.name || each.endsWith(separator + aggregate.id))) {
        row[name] = decodeAggregate(description, aggregate, row[name]);
      }
    }

    return row;
  });
}

function decodeAggregate(description: GridDescription, { field: name, fn }: AskedAggregate, value: unknown): unknown {
  const field = fieldOf(description, name);
  if (typeof value !== 'string' || !field) return value;
  // An average has as many digits as the browser would work out. Other long numbers are exact, and stay text.
  if (fn === 'avg' && isNumeric(field) && Number.isFinite(Number(value))) return Number(value);
  return isDateType(field.type) ? toDate(value, field.type) : value;
}
