using GridApi.Tests.Access;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Discovery;

/// <summary>A database that was designed with no thought of GridApi, served with no list of grids.</summary>
public sealed class Cinema() : ServedDatabase(Sql, """{"defaults": {"editable": true, "explain": true}}""")
{
    /// <summary>Settings under which nobody sees Italian or the cast of film 2, and only staff read the names of actors.</summary>
    public const string Restricted = $$$"""
        { {{{Tokens.Auth}}}, "schemas": ["public"], "grids": {
          "language": {"rowFilter": {"field": "id", "op": "ne", "value": 2}},
          "film_actor": {"rowFilter": {"field": "film_id", "op": "ne", "value": 2}},
          "actor": {"fields": {"last_name": {"roles": {"read": ["staff"]}} }} }}
        """;

    private const string Sql = """
        create domain grade as text check (value in ('A', 'B'));
        create table language (id int primary key, name char(20) not null);
        create table film (
          id int primary key, title varchar(40) not null, plot text, language_id int references language, token uuid,
          state varchar(5) check (state in ('new', 'it''s', 'a, b')), stars int check (stars is null or stars in (-1, 1, 2)),
          grade grade, tag text check (lower(tag) in ('x', 'y')) check (char_length(tag) <= 9),
          fts tsvector generated always as (to_tsvector('english', title || ' ' || coalesce(plot, ''))) stored);
        comment on table film is 'What we show';
        comment on column film.plot is 'No spoilers';
        create table actor (id int primary key, first_name text, last_name text, title text);
        create table film_actor (
          film_id int not null references film, actor_id int not null references actor, billing int, unique (film_id, actor_id));
        create table profile (actor_id int primary key references actor, bio text);
        create table sequel (first_id int references film, next_id int references film);
        create table showing (id int, film_id int, day date) partition by range (day);
        create table showing_early (day date, film_id int references film, id int);
        alter table showing attach partition showing_early for values from (minvalue) to ('2020-01-01');
        create view listing as select id, title, language_id as "spoken {in}", id + 0 as copy from film;
        create view poster as select (select max(language_id) from film) as top, l."spoken {in}" as tongue, l.id from listing l;
        create schema sales;
        create schema hr;
        create table sales.person (id int primary key, name text, pin text);
        create table hr.person (id int primary key, pin text);
        create table hr.shift (id int primary key, person_id int references sales.person);
        create schema api;
        create view api.people as select id, name from sales.person;
        create view api.shifts as select * from hr.shift;

        insert into language values (1, 'English'), (2, 'Italian'), (3, '=Welsh');
        insert into film (id, title, plot, language_id, token) values
          (1, 'Alpha', 'An amazing tale of amazing dogs', 1, 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'),
          (2, 'Beta', 'Amazing but boring', 2, null), (3, 'Gamma', 'The dog runs', 1, null), (4, 'Delta', null, null, null);
        insert into actor values (1, 'Ann', 'Ash'), (2, 'Bo', 'Birch'), (3, 'Cy', 'Cedar');
        insert into film_actor values (1, 1), (1, 2), (2, 2);
        insert into profile values (1, 'zeal'), (2, 'art');
        insert into sequel values (1, 3);
        insert into showing values (7, 3, '2019-01-01');
        insert into sales.person values (1, 'Pat', '1234');
        insert into hr.shift values (5, 1);
        """;

    protected override Task<TestDatabase> CreateAsync(string schema) => TestDatabase.CreateBareAsync(schema);
}
