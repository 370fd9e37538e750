import type { Match } from './queries.js';

export interface ExtentQuery extends Match {
  /** The geometry. The default is the grid's first. */
  field?: string;
}

export interface TileQuery extends ExtentQuery {
  /** The properties of a feature, besides its key. */
  fields?: string[];
}

export interface TileAddress {
  z: number;
  x: number;
  y: number;
}

/** In degrees. West is greater than east across the antimeridian. */
export type BoundingBox = [west: number, south: number, east: number, north: number];
