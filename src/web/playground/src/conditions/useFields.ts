import type { Field } from '@gridapi/client';
import { useSuspenseQuery } from '@tanstack/react-query';
import { replies } from '../server/connection';
import { servedGrid, useGrid } from '../server/served-grid';
import type { Fields } from './rules';

/** The grid's filterable fields, then those of each row that it refers to, as paths. All have a group. */
export function useFields(): Fields {
  const { description } = useGrid();
  return useSuspenseQuery({
    queryKey: ['fields', description.name],
    gcTime: Infinity,
    async queryFn() {
      const own = description.fields.map((field) => ({ ...field, group: field.group ?? description.name }));
      const related = await Promise.all(description.relations.filter(({ many }) => !many).map(async ({ name, grid }) => {
        const prefix = own.find((field) => field.name === name)?.label ?? name;
        const { fields } = (await replies.fetchQuery(servedGrid(grid))).description;
        return fields.map((field): Field =>
          ({ ...field, name: `${name}.${field.name}`, label: `${prefix} › ${field.label}`, group: prefix }));
      }));
      return new Map([...own, ...related.flat()].filter((field) => field.filterable).map((field) => [field.name, field]));
    },
  }).data;
}
