using GridApi.Tests.Harness;

namespace GridApi.Tests.Hosting;

public sealed class Shop() : ServedDatabase(
    """
    create type size as enum ('small', 'large');
    create table items (id int primary key, name text not null, size size, secret text, tags text[], sold daterange, spot geometry);
    insert into items (id, name) values (1, '<b>Café</b>');
    create table "a/b %2F" (code text primary key, _id int, "${HOME}" int);
    insert into "a/b %2F" (code) values ('x/y'), ('x%2Fy'), ('x/y%2F'), ('50%'), ('a b+c?d#e'), ('é.json');
    create view wide as select n as id, repeat('x', 1000) as filler from generate_series(1, 5000) n;
    """,
    """
    { "grids": {
        "items": {
          "limits": { "bodyBytes": 100 },
          "fields": {
            "secret": { "hidden": true },
            "name": { "label": "Item", "group": "Basics", "filterable": false, "options": ["a"] } } },
        "a/b %2F": { "fields": { "legacy_id": { "column": "_id" } } },
        "wide": { "key": ["id"] } } }
    """);
