import pg from 'pg';

/** Runs SQL on a connection of its own, by default in the twins' database. Returns the rows of a single statement. */
export async function sql<Row extends object = Record<string, unknown>>(text: string, url = process.env.TWIN_DATABASE_URL): Promise<Row[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query<Row>(text)).rows;
  } finally {
    await client.end();
  }
}

/** Those columns of the rows with those ids, as PostgreSQL writes them. */
export async function stored(table: string, columns: string, ids: number[]): Promise<string[]> {
  const rows = await sql<{ text: string }>(`select row(${columns})::text as text from ${table} where id in (${ids.join()}) order by id`);
  return rows.map(({ text }) => text);
}

/** A table's rows as JSON, read without GridApi. */
export async function rowsAsJson(table: string): Promise<string> {
  const [result] = await sql<{ json: string }>(`select json_agg(t order by id)::text as json from ${pg.escapeIdentifier(table)} t`);
  return result?.json ?? '[]';
}
