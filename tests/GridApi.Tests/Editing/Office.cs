using GridApi.Tests.Harness;

namespace GridApi.Tests.Editing;

/// <summary>Editable tables with a constraint of each kind. Each test makes the rows that it changes.</summary>
public sealed class Office() : ServedDatabase(Sql, Settings)
{
    public static readonly string Settings = Writes.Quoted("""
        { 'grids': {
          'teams': { 'editable': true },
          'staff': {
            'editable': true, 'limits': { 'changes': 5 }, 'editableWhen': { 'field': 'state', 'op': 'ne', 'value': 'archived' },
            'fields': {
              'salary': { 'hidden': true }, 'hired': { 'editable': false },
              'team': { 'path': 'team_id.name' }, 'next': { 'sql': 'age + 1' },
              'name': { 'validate': { 'required': true, 'maxLength': 5 } }, 'age': { 'validate': { 'min': 16, 'max': 99.5 } },
              'code': { 'validate': { 'pattern': '(a+)+b' } }, 'born': { 'validate': { 'min': '1900-01-01' } },
              'bonus': { 'editableWhen': { 'field': 'team_id.name', 'op': 'eq', 'value': 'sales' } } } },
          'pairs': { 'editable': true, 'fields': { 'b': { 'editable': true } } },
          'slots': { 'editable': true },
          'adults': { 'editable': true, 'key': 'id', 'fields': { 'salary': { 'hidden': true } } },
          'loose': { 'editable': true, 'key': 'k' },
          'fixed': { 'table': 'teams' } } }
        """);

    private const string Sql = """
        create table teams (id int primary key, name text not null unique);
        insert into teams values (1, 'sales'), (2, 'lab');
        create table staff (
            id int generated always as identity primary key, name text not null, age int, twice int generated always as (age * 2) stored,
            code text, born date, seen timestamptz, wakes timestamp, bonus numeric(6, 2), state text not null default 'new', email text,
            hired date default '2020-01-01', team_id int references teams, boss int references staff deferrable initially deferred,
            low int, high int, salary int default 10, check (low <= high), constraint salary_cap check (low < salary));
        create unique index on staff (lower(email));
        create function tidy() returns trigger language plpgsql as $$ begin
            if new.name = 'root' then raise 'That name is kept.' using column = 'name'; end if;
            if new.name = 'spy' then raise 'The salary is %', new.salary; end if;
            new.email := lower(new.email); return new; end $$;
        create trigger tidy before update on staff for each row execute function tidy();
        create table pairs (a int, b text, n int not null default 0, primary key (a, b));
        create table slots (id serial primary key, during int4range, exclude using gist (during with &&));
        create view adults as select id, name, age, seen, salary, age + 1 as next from staff where age >= 18;
        create table loose (k int, v int);
        insert into loose values (1, 1), (1, 2);
        create view totals as select team_id, count(*) from staff group by 1;
        """;

    /// <summary>Adds a member of staff, and gives the id.</summary>
    public async Task<int> HireAsync(string values = "") =>
        (await Server.InsertAsync("staff", $"{{'name': 'Ann', {values}}}"))["id"].GetInt32();
}

[CollectionDefinition(nameof(Office))]
public sealed class OfficeGroup : ICollectionFixture<Office>;
