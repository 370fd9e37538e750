using GridApi.Core.Schema;
using GridApi.Tests.Harness;
using Npgsql;

namespace GridApi.Tests.Introspection;

public sealed class TypeIntrospectionTests
{
    [Fact]
    public async Task Each_type_has_its_kind()
    {
        var kinds = new Dictionary<FieldType, string>
        {
            [FieldType.Text] = "text varchar(3) char(2) name citext",
            [FieldType.Integer] = "int2 int4 int8 oid information_schema.cardinal_number",
            [FieldType.Decimal] = "numeric(5,2) money",
            [FieldType.Float] = "float4 float8",
            [FieldType.Boolean] = "bool",
            [FieldType.Date] = "date",
            [FieldType.Timestamp] = "timestamp",
            [FieldType.Timestamptz] = "timestamptz(3)",
            [FieldType.Time] = "time",
            [FieldType.Uuid] = "uuid",
            [FieldType.Json] = "json jsonb",
            [FieldType.Binary] = "bytea",
            [FieldType.Array] = "int4[] hstore[]",
            [FieldType.Range] = "int4range datemultirange",
            [FieldType.Geometry] = "geometry geography",
            [FieldType.Other] = "timetz interval inet point int2vector hstore ltree public.date",
        };
        var columns = kinds.SelectMany(kind => kind.Value.Split(' ').Select(type => (Type: type, Kind: kind.Key))).ToList();
        var definitions = string.Join(", ", columns.Select(column => $"\"{column.Type}\" {column.Type}"));
        await using var database = await TestDatabase.CreateAsync($"create type public.date as (n int); create table t ({definitions})");

        var table = (await Catalogs.ReadAsync(database.ConnectionString)).Table("t");

        Assert.Equal(columns, table.Columns.Select(column => (column.Name, column.Type.Kind)));
    }

    [Fact]
    public async Task Order_and_equality_are_what_PostgreSQL_allows_for_every_type()
    {
        await using var database = await TestDatabase.CreateAsync("""
            create type mood as enum (); create type plain as (a int, b text); create type loose as (a int, b json);
            create type hashed as (a xid[]); create domain document as json;
            do $$ begin execute (
                select format('create table t (%s)', string_agg(format('%I %s', t.typname, t.oid::regtype), ','))
                from pg_type t join pg_type e on e.typarray <> 0 and t.oid in (e.oid, e.typarray)
                where e.typtype <> 'p' and (e.typtype <> 'c' or e.typname in ('plain', 'loose', 'hashed'))); end $$;
            """);
        var columns = (await Catalogs.ReadAsync(database.ConnectionString)).Table("t").Columns;
        await using var connection = await database.OpenAsync();

        Assert.True(columns.Count > 150);
        foreach (var (name, type, _, _) in columns)
        {
            var value = $"\"{name}\"{(type.Kind is FieldType.Array ? "[1]" : "")}";
            var isOrdered = await AllowsAsync(connection, $"select from t order by \"{name}\"")
                && await AllowsAsync(connection, $"select {value} < {value} from t");
            var hasEquality = await AllowsAsync(connection, $"select from t group by \"{name}\"");
            Assert.Equal((name, isOrdered, hasEquality), (name, type.IsOrdered, type.HasEquality));
        }
    }

    [Fact]
    public async Task Domains_give_way_to_their_base_types()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create domain small as int2; create domain smaller as small; create type smalls as range (subtype = smaller);
            create type mood as enum ('b', 'c'); alter type mood add value 'z' before 'c'; create domain feeling as mood;
            create table t (a smaller, b smaller[], c smalls, d smalls_multirange, e feeling);
            """);

        var types = (await Catalogs.ReadAsync(database.ConnectionString)).Table("t").Columns.Select(column => column.Type).ToArray();

        Assert.All(types[..4], type => Assert.True((type.Element ?? type) is { Name: "int2", IsDomain: true }));
        Assert.Equal([null, null, null, "smalls", null], types.Select(type => type.Range?.Name));
        Assert.True(types[4] is { Kind: FieldType.Enum, Name: "mood", Labels: ["b", "z", "c"], HasOwnOperators: false });
    }

    [Fact]
    public async Task Extensions_off_the_search_path_are_found_with_what_their_columns_declare()
    {
        await using var database = await TestDatabase.CreateBareAsync("""
            create schema ext; create extension postgis schema ext; create extension citext schema ext;
            create domain spot as ext.geometry(PointZ, 3857);
            create table t (
                a ext.geometry, b ext.geometry(Point), c ext.geometry(MultiPoint, 998999), d ext.geography(Point), e spot,
                f ext.geometry(Polygon, 2154)[], g ext.citext);
            """);
        Task<string> Proj4Async(int srid) =>
            database.ScalarAsync<string>("select proj4text from ext.spatial_ref_sys where srid = $1", srid);

        var table = (await Catalogs.ReadAsync(database.ConnectionString)).Table("t");

        var types = table.Columns.Select(column => column.Type.Element ?? column.Type).ToArray();
        Assert.All(types, type => Assert.True(type is { Schema: "ext", IsOnSearchPath: false, HasOwnOperators: true }));
        SpatialType?[] expected =
        [
            new(false, null, false, null), new(false, null, true, null), new(false, 998999, false, null),
            new(true, 4326, true, await Proj4Async(4326)), new(false, 3857, true, await Proj4Async(3857)),
            new(false, 2154, false, await Proj4Async(2154)), null,
        ];
        Assert.Equal(expected, types.Select(type => type.Spatial));
    }

    private static async Task<bool> AllowsAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection);
        try
        {
            await command.ExecuteNonQueryAsync();
            return true;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.UndefinedFunction)
        {
            return false;
        }
    }
}
