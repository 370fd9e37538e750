-- What gridapi track printed for format version 1. Databases still hold such logs, so never change this file.
BEGIN;
SET LOCAL client_encoding = 'UTF8';
SET LOCAL client_min_messages = warning;
-- The application's writes would queue behind this script while it waits for a table.
SET LOCAL lock_timeout = '2s';

DO $body$
DECLARE
  log record;
BEGIN
  FOR log IN
    SELECT E'public'::name AS schema, 'gridapi_log_b1ff54debf26646d'::name AS name
    UNION SELECT n.nspname, p.proname
    FROM pg_catalog.pg_trigger t
    JOIN pg_catalog.pg_proc p ON p.oid = t.tgfoid
    JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
    WHERE t.tgrelid = pg_catalog.to_regclass(E'"public"."orders"') AND t.tgparentid = 0
      AND p.proname ~ '^gridapi_log_[0-9a-f]+$'
  LOOP
    EXECUTE pg_catalog.format('DROP FUNCTION IF EXISTS %I.%I() CASCADE', log.schema, log.name);
    EXECUTE pg_catalog.format('DROP FUNCTION IF EXISTS %I.%I(int)', log.schema, log.name || '_prune');
    EXECUTE pg_catalog.format('DROP TABLE IF EXISTS %I.%I', log.schema, log.name);
  END LOOP;
END
$body$;
CREATE TABLE "public"."gridapi_log_b1ff54debf26646d" (
  xid xid8 NOT NULL DEFAULT pg_catalog.pg_current_xact_id(),
  at timestamptz NOT NULL DEFAULT pg_catalog.clock_timestamp(),
  action "char" NOT NULL,
  old text[],
  new text[]
) WITH (vacuum_truncate = false);
CREATE INDEX ON "public"."gridapi_log_b1ff54debf26646d" (xid);
-- A reader takes a log that shows it no entry for one that it may not read.
INSERT INTO "public"."gridapi_log_b1ff54debf26646d" (action) VALUES ('r');
-- Under a publication FOR ALL TABLES, pruning needs a replica identity.
ALTER TABLE "public"."gridapi_log_b1ff54debf26646d" REPLICA IDENTITY FULL, ENABLE ROW LEVEL SECURITY;
CREATE POLICY readers_of_the_table ON "public"."gridapi_log_b1ff54debf26646d" FOR SELECT
  USING ((SELECT pg_catalog.has_table_privilege(pg_catalog.to_regclass(E'"public"."orders"'), 'SELECT')
    AND NOT pg_catalog.row_security_active(pg_catalog.to_regclass(E'"public"."orders"'))));
CREATE FUNCTION "public"."gridapi_log_b1ff54debf26646d_prune"(keep int) RETURNS void LANGUAGE plpgsql
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET enable_bitmapscan = off SET jit = off
AS $body$
DECLARE
  cutoff xid8;
BEGIN
  -- A log that was restored from another cluster may hold ids from the future, which readers ignore.
  SELECT xid INTO cutoff FROM "public"."gridapi_log_b1ff54debf26646d" WHERE xid < pg_snapshot_xmax(pg_current_snapshot()) ORDER BY xid DESC OFFSET keep LIMIT 1;
  WITH pruned AS (
    DELETE FROM "public"."gridapi_log_b1ff54debf26646d"
    WHERE ctid = ANY (ARRAY(SELECT ctid FROM "public"."gridapi_log_b1ff54debf26646d" WHERE xid <= cutoff LIMIT 50000 FOR UPDATE SKIP LOCKED))
    RETURNING xid::text::numeric AS id)
  INSERT INTO "public"."gridapi_log_b1ff54debf26646d" (action, new)
  SELECT 'p', ARRAY[min(id)::text, max(id)::text] FROM pruned HAVING count(*) > 0;
END
$body$;
CREATE FUNCTION "public"."gridapi_log_b1ff54debf26646d"() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET DateStyle = ISO SET IntervalStyle = postgres SET extra_float_digits = 3
AS $body$
DECLARE
  logged_at timestamptz := clock_timestamp();
  logged_action "char" := lower(left(TG_OP, 1));
  may_log boolean := false;
  rows_so_far int;
  old_cells text[];
  new_cells text[];
BEGIN
  BEGIN
    -- This function has its owner's rights, so it serves no other table.
    may_log := (TG_RELID = E'"public"."orders"'::regclass OR pg_partition_root(TG_RELID) = pg_partition_root(E'"public"."orders"'::regclass))
      AND has_table_privilege(E'"public"."gridapi_log_b1ff54debf26646d"'::regclass, 'INSERT') AND NOT row_security_active(E'"public"."gridapi_log_b1ff54debf26646d"'::regclass);
    rows_so_far := coalesce(nullif(pg_catalog.current_setting('gridapi.rows_in_gridapi_log_b1ff54debf26646d', true), ''), '0')::int;
    IF may_log IS NOT TRUE OR rows_so_far > 10001 THEN
      RETURN NULL;
    ELSIF rows_so_far > 10000 THEN
      logged_action := 'r';
      PERFORM set_config('gridapi.rows_in_gridapi_log_b1ff54debf26646d', '10002', true);
    ELSE
      IF TG_OP <> 'INSERT' THEN
        old_cells := ARRAY[
          CASE WHEN pg_column_size(OLD."id") > 1000 THEN E'\001' ELSE OLD."id"::text END,
          CASE WHEN pg_column_size(OLD."city_id") > 1000 THEN E'\001' ELSE OLD."city_id"::text END,
          CASE WHEN pg_column_size(OLD."tenant") > 1000 THEN E'\001' ELSE OLD."tenant"::text END,
          CASE WHEN pg_column_size(OLD."note") > 1000 THEN E'\001' ELSE OLD."note"::text END]::text[];
      END IF;
      IF TG_OP <> 'DELETE' THEN
        new_cells := ARRAY[
          CASE WHEN pg_column_size(NEW."id") > 1000 THEN E'\001' ELSE NEW."id"::text END,
          CASE WHEN pg_column_size(NEW."city_id") > 1000 THEN E'\001' ELSE NEW."city_id"::text END,
          CASE WHEN pg_column_size(NEW."tenant") > 1000 THEN E'\001' ELSE NEW."tenant"::text END,
          CASE WHEN pg_column_size(NEW."note") > 1000 THEN E'\001' ELSE NEW."note"::text END]::text[];
      END IF;
    END IF;
  EXCEPTION WHEN OTHERS THEN
    IF may_log IS NOT TRUE THEN
      RETURN NULL;
    END IF;
    logged_action := 'r';
    old_cells := NULL;
  END;

  INSERT INTO "public"."gridapi_log_b1ff54debf26646d" (at, action, old, new) VALUES (logged_at, logged_action, old_cells, new_cells);

  IF hashfloat8(date_part('epoch', logged_at)) & 2047 = 0 THEN
    BEGIN
      IF current_setting('transaction_isolation') <> 'serializable' OR pg_table_size(E'"public"."gridapi_log_b1ff54debf26646d"'::regclass) > 268435456 THEN
        PERFORM "public"."gridapi_log_b1ff54debf26646d_prune"(50000);
      END IF;
    EXCEPTION WHEN OTHERS THEN
      -- Another transaction has pruned the same entries since this one's snapshot.
      NULL;
    END;
  END IF;
  RETURN NULL;
END
$body$;
DO $body$
DECLARE
  owner regrole := (SELECT relowner FROM pg_catalog.pg_class WHERE oid = E'"public"."orders"'::regclass);
  log text := E'"public"."gridapi_log_b1ff54debf26646d"';
  other text;
BEGIN
  EXECUTE pg_catalog.format('ALTER TABLE %s OWNER TO %s', log, owner);
  EXECUTE pg_catalog.format('ALTER FUNCTION %s() OWNER TO %s', log, owner);
  EXECUTE pg_catalog.format('ALTER FUNCTION %s(int) OWNER TO %s', E'"public"."gridapi_log_b1ff54debf26646d_prune"', owner);
  FOR other IN
    SELECT DISTINCT CASE WHEN a.grantee = 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END
    FROM pg_catalog.pg_class c, pg_catalog.aclexplode(c.relacl) a
    WHERE c.oid = log::regclass AND a.grantee <> c.relowner
  LOOP
    EXECUTE pg_catalog.format('REVOKE ALL ON %s FROM %s', log, other);
  END LOOP;
END
$body$;
GRANT SELECT ON "public"."gridapi_log_b1ff54debf26646d" TO CURRENT_USER;
CREATE TRIGGER gridapi_log_b1ff54debf26646d AFTER INSERT OR UPDATE OR DELETE ON "public"."orders" FOR EACH ROW
  WHEN (CASE WHEN coalesce(nullif(pg_catalog.current_setting('gridapi.rows_in_gridapi_log_b1ff54debf26646d', true), ''), '0')::int > 10000 THEN false
    ELSE pg_catalog.set_config('gridapi.rows_in_gridapi_log_b1ff54debf26646d', (coalesce(nullif(pg_catalog.current_setting('gridapi.rows_in_gridapi_log_b1ff54debf26646d', true), ''), '0')::int + 1)::text, true) <> '' END)
  EXECUTE FUNCTION "public"."gridapi_log_b1ff54debf26646d"(E'{"version":1,"columns":["id","city_id","tenant","note"]}');
-- The log must also see what logical replication writes.
ALTER TABLE "public"."orders" ENABLE ALWAYS TRIGGER gridapi_log_b1ff54debf26646d;
-- Open event streams of this table change over to its log.
NOTIFY gridapi, E'{"schema":"public","table":"orders","action":"reset","isSchemaChange":true}';

COMMIT;
