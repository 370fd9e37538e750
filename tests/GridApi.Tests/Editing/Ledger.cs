using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

/// <summary>Editable tables whose triggers and rules do a write's work, or decline it. Each test uses rows of its own.</summary>
public sealed class Ledger() : ServedDatabase(Sql, Settings)
{
    private static readonly string Settings = Writes.Quoted("""
        { 'grids': {
          'soft': { 'editable': true }, 'ruled': { 'editable': true }, 'returning': { 'editable': true },
          'soft_live': { 'editable': true, 'key': 'id' }, 'over_rule': { 'editable': true, 'key': 'id' },
          'stubborn': { 'editable': true }, 'over_stubborn': { 'editable': true, 'key': 'id' },
          'logs': { 'editable': true, 'key': 'id' }, 'inbox': { 'editable': true },
          'my_inbox': { 'table': 'inbox', 'editable': true, 'rowFilter': { 'field': 'n', 'op': 'gt', 'value': 0 } },
          'by_rules': { 'editable': true, 'key': 'id' }, 'by_triggers': { 'editable': true, 'key': 'id' },
          'calm': { 'editable': true }, 'live': { 'editable': true, 'key': 'id' },
          'mine': {
            'table': 'live', 'editable': true, 'key': 'id',
            'rowFilter': { 'field': 'twice', 'op': 'lt', 'value': 10 }, 'fields': { 'twice': { 'sql': 'n * 2' } } },
          'filled': { 'editable': true }, 'over_filled': { 'editable': true, 'key': 'id' },
          'ranks': { 'editable': true }, 'shapes': { 'editable': true }, 'hours': {},
          'checked': { 'editable': true, 'fields': { 'cost': { 'hidden': true } } } } }
        """);

    private const string Sql = """
        create table soft (id int primary key, gone bool not null default false);
        create function soften() returns trigger language plpgsql as $$ begin
            update soft set gone = true where id = old.id; return null; end $$;
        create trigger soften before delete on soft for each row execute function soften();
        create view soft_live as select id from soft where not gone;
        create table ruled (like soft including all);
        create rule soften as on delete to ruled do instead update ruled set gone = true where id = old.id;
        create view over_rule as select * from ruled;
        create table "returning" (like soft including all);
        create rule soften as on delete to "returning" do instead
            update "returning" set gone = true where id = old.id returning "returning".*;
        insert into soft select generate_series(1, 9);
        insert into ruled table soft;
        insert into "returning" table soft;

        create table attempts (action text);
        create table stubborn (id serial primary key, n int);
        insert into stubborn (n) values (1);
        create function decline() returns trigger language plpgsql as $$ begin
            insert into attempts values (tg_op); return null; end $$;
        create trigger decline before insert or update or delete on stubborn for each row execute function decline();
        create view over_stubborn as table stubborn;

        create table logs (id serial, note text);
        create table logs_now (primary key (id)) inherits (logs);
        create function route() returns trigger language plpgsql as $$ begin
            insert into logs_now values (new.id, lower(new.note)); return null;
            exception when unique_violation then return null; end $$;
        create trigger route before insert on logs for each row execute function route();
        create table inbox (id int primary key, n int);
        create table queue (like inbox);
        create function enqueue() returns trigger language plpgsql as $$ begin insert into queue select new.*; return null; end $$;
        create trigger enqueue before insert on inbox for each row execute function enqueue();

        create table base (id serial primary key, n int);
        create view by_rules as select id, n + 0 as n from base;
        create rule put as on insert to by_rules do instead insert into base (n) values (new.n);
        create rule change as on update to by_rules do instead update base set n = new.n where id = old.id;
        create view by_triggers as select id, n + 0 as n from base;
        create function forward() returns trigger language plpgsql as $$ begin
            if tg_op = 'INSERT' then insert into base (n) values (new.n); return new; end if;
            if tg_op = 'UPDATE' then update base set n = new.n where id = old.id; else delete from base where id = old.id; end if;
            return null; end $$;
        create trigger forward instead of insert or update or delete on by_triggers for each row execute function forward();

        create table calm (id int primary key, wait interval);
        insert into calm values (1, '1 hour');
        create trigger calm before update on calm for each row execute function suppress_redundant_updates_trigger();

        create table things (id int primary key, n int default 1, gone bool not null default false);
        insert into things select generate_series(1, 9);
        create view live as select * from things where not gone;

        create table filled (id serial primary key, state text not null default 'new', slug text not null, note text default 'none');
        create function fill() returns trigger language plpgsql as $$ begin new.slug := coalesce(new.slug, 'made'); return new; end $$;
        create trigger fill before insert or update on filled for each row execute function fill();
        create view over_filled as table filled;

        create table ranks (
            id int primary key, rank int unique deferrable, during int4range, above int references ranks deferrable,
            exclude using gist (during with &&) deferrable);
        insert into ranks values (1, 1, '[1,2)'), (2, 2, '[2,3)');

        create table shapes (
            id int primary key, areas geometry(MultiPolygon, 4326), spot geometry(PointZ, 4326), spots geography(MultiPointZ),
            lines geometry(MultiLineString, 4326), mixed geometry(GeometryCollection, 4326), opens timetz, shifts timetz[]);
        insert into shapes values (1);
        create table hours (id int primary key, opens timetz, shifts timetz[]);
        insert into hours values (1, '09:00+05:30', '{09:00+05:30}'), (2, '09:00+00', '{09:00+00}');

        create domain percent as int constraint at_most_100 check (value <= 100);
        create table checked (
            id int primary key, qty int constraint qty_positive check (qty > 0), price int, cost int default 5, share percent,
            constraint no_loss check (price > cost), constraint cost_control check (qty < 50));
        insert into checked values (1, 1);
        """;
}

[CollectionDefinition(nameof(Ledger))]
public sealed class LedgerGroup : ICollectionFixture<Ledger>;
