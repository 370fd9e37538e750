using GridApi.Tests.Harness;

namespace GridApi.Tests.Input;

/// <summary>Visits, served by settings whose names are all a little off.</summary>
public sealed class Visits() : ServedDatabase(
    """
    create type drink as enum (U&'th\00E9', 'water');
    create table "Visits" (
        id int primary key, town text, fee numeric, day date, at timestamptz, opens time, paid boolean, stay daterange, drink drink,
        tags text[], doc jsonb, pin_code text, spot geometry(point, 4326));
    insert into "Visits" (id, town, fee, day, at, paid, drink, tags, spot) values
        (1, U&'Orl\00E9ans', 1234.5, '2024-12-25', '2024-12-25 14:30Z', true, U&'th\00E9', array[U&'\00E9'], 'POINT(1 1)'),
        (2, U&'Orle\0301ans', -0.5, '2024-05-01', '2024-05-01 00:00Z', false, 'water', '{}', 'POINT(5 5)'),
        (3, 'Orleans', 2000, '2025-01-01', '2025-01-01 00:00Z', false, 'water', '{}', null);
    """,
    """
    {"Grids": {
        " visits ": {
            "table": " Public.VISITS ", "key": " ID ", " editable ": "yes", "limits": {"exportRows": "1 000"},
            "fields": {" Town ": {"label": "Place"}, "PinCode": {"hidden": true}, " cost ": {"column": "FEE"}}},
        "own": {
            "table": "visits", "fields": {" TOWN": {"hidden": true}},
            "rowFilter": {"field": "town", "op": "eq", "value": "Orle\u0301ans"}}}}
    """);
