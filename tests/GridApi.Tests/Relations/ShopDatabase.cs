using GridApi.Tests.Harness;

namespace GridApi.Tests.Relations;

/// <summary>Countries, people and their orders, with every kind of relation between them.</summary>
public sealed class ShopDatabase() : ServedDatabase(Sql, Settings)
{
    private const string Sql = """
        create table vaults (id int primary key, name text);
        create table countries (code text collate "C" primary key, name text not null, secret text, motto text, facts jsonb);
        create table people (
            id int primary key, name text not null, country text collate "und-x-icu" references countries,
            manager_id int references people, mentor_id int references people, vault_id int references vaults, badge int, "country.code" text);
        create table shelves (aisle int, place int, label text, primary key (aisle, place));
        create table orders (
            id int primary key, buyer_id int references people, seller_id int references people, total numeric, paid numeric,
            spot geometry(Point, 4326), aisle int, place int, foreign key (aisle, place) references shelves);
        create table notes (id int primary key, badge bigint, body text);
        create view loose_notes as select badge, body from notes;
        insert into countries values
            ('IE', 'Ireland', 's', 'm', '{"size": {"km2": 70}}'), ('FR', 'France', 's', 'm', '{"size": {"km2": 551}}'), ('AD', 'Andorra', 's', 'm', null);
        insert into people values
            (1, 'Ann', 'IE', null, null, null, 7, 'own'), (2, 'Bob', 'FR', 1, 1, null, 8, null),
            (3, 'Cy', null, 2, null, null, null, null), (4, 'Di', 'IE', 2, null, null, 7, null);
        insert into shelves values (1, 1, 'low'), (1, 2, 'high');
        insert into orders values
            (1, 1, 2, 10, 10, 'SRID=4326;POINT(1 1)', 1, 1), (2, 1, 2, 200, 50, null, 1, 2), (3, 2, 1, 300, 300, null, 1, 2),
            (4, null, 3, null, null, null, null, null);
        insert into notes values (3, 7, 'a later one'), (1, 7, 'first'), (2, 8, 'other');
        """;

    private const string Settings = """
        {"grids": {
          "nations": {"table": "countries", "onlyListedFields": true, "fields": {"code": {}}},
          "countries": {"fields": {
            "secret": {"hidden": true}, "motto": {"filterable": false, "sortable": false},
            "shout": {"sql": "upper(name)"}, "size": {"path": "facts.size"}}},
          "people": {
            "fields": {
              "badge": {"hidden": true}, "mentor_id": {"hidden": true},
              "boss_nation": {"path": "manager.nation"}, "nation": {"path": "nation_row.name"}, "area": {"path": "country.size.km2"}},
            "relations": {
              "nation_row": {"grid": "countries", "on": {"country": "code"}},
              "note": {"grid": "notes", "on": {"badge": "badge"}},
              "loose": {"grid": "loose_notes", "on": {"badge": "badge"}},
              "notes": {"grid": "notes", "on": {"badge": "badge"}, "many": true}}},
          "orders": {
            "fields": {"owed": {"sql": "total - paid"}, "tag": {"sql": "'#' || id"}},
            "filters": {"buyers": {"field": "buyer.name", "op": "in"}}},
          "tight": {"table": "notes", "defaultSort": [{"field": "twin.body"}], "limits": {"relations": 2, "depth": 1, "nodes": 4},
            "relations": {"twin": {"grid": "tight", "on": {"id": "id"}}, "alike": {"grid": "tight", "on": {"badge": "badge"}, "many": true}}},
          "shelves": {}, "notes": {}, "loose_notes": {}
        }}
        """;
}
