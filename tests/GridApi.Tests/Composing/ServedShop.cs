using GridApi.Tests.Harness;

namespace GridApi.Tests.Composing;

/// <summary>Three shops that differ in a column of each type, and their orders.</summary>
public sealed class ServedShop() : ServedDatabase(
    """
    create extension if not exists postgis;
    create type level as enum ('Low', 'very high');
    create table shops (
        id int primary key, name text, big int8, price numeric, ratio float8, day date, at timestamptz, local timestamp, opens time,
        wait interval, code uuid, level level, bytes bytea, host inet, tags text[], span int4range, place geometry(Point, 4326));
    insert into shops values
        (1, 'Montréal', 9007199254740993, 0.12345678901234567891, 'NaN', '2024-02-29', '2024-03-10 12:00:00.123456Z', '2024-03-10 08:30',
         '09:30:00.5', '-1 day -02:00:00.25', '00112233-4455-6677-8899-aabbccddeeff', 'very high', '\xfffe', '10.0.0.1', '{a,b}', '[1,5)',
         'POINT(1 1)'),
        (2, 'Dublin', 9007199254740992, 0.12345678901234567892, 0.1, '2999-01-01', '2024-03-10 14:00:00.123456Z', '2024-03-10 09:30',
         '09:30', '1 day', '00112233-4455-6677-8899-aabbccddee00', 'Low', '\x00', '10.0.0.2', '{b}', '[7,9)', 'POINT(5 5)');
    insert into shops (id) values (3);
    create table orders (id int primary key, shop_id int references shops, total int);
    insert into orders values (1, 1, 50), (2, 2, 500);
    """,
    """{"grids": {"shops": {"filters": {"names": {"field": "name", "op": "in"}}}, "orders": {}}}""");
