using GridApi.Tests.Harness;

namespace GridApi.Tests.Maps;

/// <summary>The same seeded points in several column types, and a table of shapes. A tile of theirs draws at most 100 rows.</summary>
public sealed class Atlas() : ServedDatabase(Sql, Settings)
{
    public static TheoryData<string> PointFields => ["degrees", "sphere", "mercator", "anything"];

    private const string Sql = """
        select setseed(0.2);
        create table places (
            id int primary key, size int not null default 0, name text, is_even bool, price numeric, seen timestamptz,
            degrees geometry(Point, 4326), sphere geography(Point), mercator geometry(Point, 3857), anything geometry);
        insert into places (id, degrees)
        select row_number() over (), ST_Point(lon, lat) from (
            select random() * 360 - 180 as lon, random() * 178 - 89 as lat from generate_series(1, 1200)
            union all select 10 + random(), 60 + random() from generate_series(1, 400)
            union all (select lon, lat
                from generate_series(-180, 180, 45) lon, unnest('{-89.5, 0, 66.51326044311186, 86}'::float8[]) lat order by lon, lat)
        ) given;
        update places set size = id * 7 % 100, name = 'place ' || id, is_even = id % 2 = 0, price = id / 4.0, seen = '2024-05-06 07:08Z',
            sphere = degrees, mercator = ST_Transform(degrees, 3857),
            anything = case when id % 2 = 0 then degrees else ST_Transform(degrees, 3857) end;
        insert into places (id, degrees, anything) values (9001, null, null), (9002, 'POINT EMPTY', 'POINT(NaN NaN)');
        create index on places using gist (degrees);
        create index on places using gist (sphere);
        create index on places using gist (mercator);
        analyze places;

        create table shapes (id int primary key, kind text, shape geometry(Geometry, 4326), sphere geography);
        insert into shapes values
            (1, 'line', 'LINESTRING(-40 10, 40 10)'),
            (2, 'round', ST_Buffer(ST_Point(100, -30), 10, 2000)),
            (3, 'tiny', 'POLYGON((20 20, 20.00001 20, 20 20.00001, 20 20))'),
            (4, 'bowtie', 'POLYGON((-100 -40, -80 -20, -80 -40, -100 -20, -100 -40))'),
            (5, 'curve', 'CIRCULARSTRING(-120 40, -110 50, -100 40)'),
            (6, 'past', 'LINESTRING(170 -10, 190 -12)'),
            (7, 'none', 'LINESTRING EMPTY'),
            (8, 'none', 'LINESTRING(0 0, NaN 1)'),
            (9, 'polar', 'LINESTRING(10 88, 20 89)');
        insert into shapes select 100 + i, 'plot', ST_Expand(ST_Point(50 + i / 100.0, 50), 0.004) from generate_series(1, 300) i;
        insert into shapes select 1000 + i, 'road', ST_MakeLine(ST_Point(-170, i / 10.0), ST_Point(-130, 5)) from generate_series(1, 150) i;
        update shapes set sphere = 'LINESTRING(170 -10, -170 -12)' where id = 6;
        create index on shapes using gist (shape);

        create table plain (id int primary key);
        create table towns (id int primary key, place geometry(Point, 27700));
        insert into towns values (1, ST_Point(530000, 180000)), (2, ST_Point(325000, 674000)), (3, ST_Point(1e12, 0));
        """;

    private const string Settings = """
        { "limits": { "tileFeatures": 100 },
          "grids": { "places": { "fields": { "shout": { "sql": "upper(name)" } } }, "shapes": {}, "plain": {}, "towns": {} } }
        """;
}
