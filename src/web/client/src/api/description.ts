import type { AnyFilter } from './queries.js';

export type FieldType =
  | 'text' | 'integer' | 'decimal' | 'float' | 'boolean' | 'date' | 'timestamp' | 'timestamptz' | 'time'
  | 'uuid' | 'enum' | 'json' | 'binary' | 'array' | 'range' | 'geometry' | 'other';

export type Operator =
  | 'eq' | 'ne' | 'lt' | 'le' | 'gt' | 'ge' | 'in' | 'notIn' | 'between' | 'notBetween'
  | 'isNull' | 'isNotNull' | 'isEmpty' | 'isNotEmpty' | 'isBlank' | 'isNotBlank'
  | 'contains' | 'notContains' | 'startsWith' | 'endsWith' | 'like' | 'matches'
  | 'hasAny' | 'hasAll' | 'hasNone' | 'overlaps' | 'within' | 'intersects' | 'near' | 'any' | 'none';

export interface Field {
  name: string;
  label: string;
  group: string | null;
  type: FieldType;
  elementType?: FieldType | null;
  nullable: boolean;
  operators: Operator[];
  options: { value: unknown; label: string }[];
  variables: { name: string; label: string; args: number }[];
  filterable: boolean;
  sortable: boolean;
  searchable: boolean;
  editable?: boolean;
  insertable?: boolean;
  required?: boolean;
  editableWhen?: AnyFilter;
  validate?: { required?: boolean; min?: unknown; max?: unknown; maxLength?: number; pattern?: string };
  computed?: boolean;
  path?: string | null;
  /** The column's comment. */
  description?: string | null;
  /** The most characters that the column takes. */
  maxLength?: number | null;
  /** The digits after the point that a decimal column declares. */
  scale?: number | null;
  /** The language of `matches` and `rank`. */
  textSearchConfig?: string | null;
  reference?: Reference | null;
}

/** What a foreign key refers to. */
export interface Reference {
  grid: string;
  /** The field of that grid that the key equals; null where it is hidden. */
  field: string | null;
  /** The field of that grid that gives the label. */
  display: string;
  /** The path that sorts and filters by the label. */
  path: string;
  filterable: boolean;
  sortable: boolean;
}

export interface Relation {
  name: string;
  grid: string;
  many: boolean;
  /** True where a to-many relation is one-to-one, so that paths follow it too. */
  unique?: boolean;
  /** The junction grid of a many-to-many relation. */
  through?: string;
  /** The relations to that junction, and on from it. */
  via?: string[];
  /** This grid's fields, each with the related grid's. */
  on: Record<string, string> | null;
}

/** A grid in the server's list. */
export interface GridSummary {
  name: string;
  /** Its table's schema, where the `schemas` setting serves several. */
  schema?: string;
}

export interface GridDescription {
  name: string;
  /** The table's comment. */
  description?: string | null;
  /** The field that is shown as a row's name. */
  display?: string | null;
  key: string[];
  fields: Field[];
  relations: Relation[];
  limits: Record<string, number>;
  editable?: boolean;
  insertable?: boolean;
  deletable?: boolean;
  /** Whether its table has a change log, which keeps counts and positions cached under writes. */
  tracked?: boolean;
  editableWhen?: AnyFilter;
  tree?: { parent: string | null; label: string } | null;
}
