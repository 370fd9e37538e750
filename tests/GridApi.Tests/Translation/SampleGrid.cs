using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Requests;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Ordering;
using GridApi.Postgres.Sql;
using GridApi.Postgres.Translation;

namespace GridApi.Tests.Translation;

/// <summary>A grid with a column of each kind, for tests of the SQL's very text.</summary>
internal static class SampleGrid
{
    private static readonly Collation Default = new("pg_catalog", "default", true, true);
    private static readonly Collation Plain = new("pg_catalog", "C", true, false);
    private static readonly Collation Icu = new("pg_catalog", "und-x-icu", true, true);
    private static readonly DataType Int4 = new(FieldType.Integer, "int4");

    private static readonly Table Table = new("public", "things", TableKind.Table,
    [
        new("id", Int4, false, null),
        new("name", DataType.Text, true, Default),
        new("code", DataType.Text, false, Plain),
        new("size", Int4, true, null),
        new("day", new(FieldType.Date, "date"), true, null),
        new("at", new(FieldType.Timestamptz, "timestamptz"), false, null),
        new("tags", new(FieldType.Array, "_text") { Element = DataType.Text }, true, Default),
        new("span", new(FieldType.Range, "int4range") { Element = Int4 }, true, null),
    ])
    {
        PrimaryKey = ["id"],
        Indexes = [new("btree", ["id"], true), new("btree", ["day", "id"], false), new("btree", ["at", "id"], false)],
    };

    private static readonly Catalog Catalog = new([Table], ["public"], [Plain, Icu], Default, true);
    public static readonly Grid Grid = GridBuilder.Build(Catalog, new())[0];

    public static OrderedRows Rows(string query) =>
        new(QueryBinder.Bind(QueryReader.Read(JsonInput.Parse(query, InputPath.Root, Grid.Limits), Grid), Grid, DateTimeOffset.UnixEpoch),
            new(TextSupport.Of(Catalog)));

    /// <summary>The SQL without the table's name and alias, then its parameters.</summary>
    public static string Show(Statement statement) =>
        statement.Sql.Replace("FROM \"public\".\"things\" AS t", "FROM T").Replace("t.\"", "\"")
        + string.Concat(statement.Parameters.Select(parameter => " | " + parameter.Text));
}
