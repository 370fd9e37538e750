-- Reports this table's writes to GridApi's events. Run it again after a change to the table or to the settings.
-- To undo it, drop the function with CASCADE.
BEGIN;
SET LOCAL client_min_messages = warning;
CREATE OR REPLACE FUNCTION "public".gridapi_events_1c168adb00d208e4() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog SET extra_float_digits = 3 AS $body$
DECLARE
  olds jsonb := '[]';
  news jsonb := '[]';
  head jsonb := jsonb_build_object('schema', TG_TABLE_SCHEMA, 'table', TG_TABLE_NAME, 'action', 'reset');
  payload text;
BEGIN
  -- GridApi reports its own writes.
  IF pg_trigger_depth() = 1 AND current_setting('gridapi.reports', true) = TG_RELID::text THEN
    RETURN NULL;
  END IF;
  BEGIN
    IF TG_OP IN ('UPDATE', 'DELETE') THEN
      olds := (SELECT coalesce(jsonb_agg(cells), '[]') FROM (SELECT pg_catalog.to_jsonb(ARRAY[r."id"::text, r."city_id"::text]::text[]) AS cells FROM old_rows AS r LIMIT 1999) AS some_rows);
    END IF;
    IF TG_OP IN ('INSERT', 'UPDATE') THEN
      news := (SELECT coalesce(jsonb_agg(cells), '[]') FROM (SELECT pg_catalog.to_jsonb(ARRAY[r."id"::text, r."city_id"::text]::text[]) AS cells FROM new_rows AS r LIMIT 1999) AS some_rows);
    END IF;
    IF TG_OP <> 'TRUNCATE' THEN
      IF olds = '[]' AND news = '[]' THEN
        RETURN NULL;
      END IF;
      payload := head || jsonb_build_object(
          'action', lower(TG_OP), 'columns', ARRAY[E'id', E'city_id']::text[], 'old', olds, 'new', news);
    END IF;
  EXCEPTION WHEN undefined_column THEN
    -- A column that is renamed or dropped must not stop the table's writes.
    payload := NULL;
  END;
  PERFORM pg_notify('gridapi', CASE WHEN octet_length(payload) <= 7999 THEN payload ELSE head::text END);
  RETURN NULL;
END
$body$;
DROP TRIGGER IF EXISTS gridapi_events_insert ON "public"."orders";
CREATE TRIGGER gridapi_events_insert AFTER INSERT ON "public"."orders"
  REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "public".gridapi_events_1c168adb00d208e4();
DROP TRIGGER IF EXISTS gridapi_events_update ON "public"."orders";
CREATE TRIGGER gridapi_events_update AFTER UPDATE ON "public"."orders"
  REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION "public".gridapi_events_1c168adb00d208e4();
DROP TRIGGER IF EXISTS gridapi_events_delete ON "public"."orders";
CREATE TRIGGER gridapi_events_delete AFTER DELETE ON "public"."orders"
  REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION "public".gridapi_events_1c168adb00d208e4();
DROP TRIGGER IF EXISTS gridapi_events_truncate ON "public"."orders";
CREATE TRIGGER gridapi_events_truncate AFTER TRUNCATE ON "public"."orders"
  FOR EACH STATEMENT EXECUTE FUNCTION "public".gridapi_events_1c168adb00d208e4();
COMMIT;
