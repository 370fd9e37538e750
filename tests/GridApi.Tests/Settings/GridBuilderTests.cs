using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Schema;
using GridApi.Core.Settings;

namespace GridApi.Tests.Settings;

public sealed class GridBuilderTests
{
    private static readonly Collation C = new("pg_catalog", "C", IsDeterministic: true, FoldsCase: false);

    private static readonly Column[] Columns =
    [
        new("id", new(FieldType.Integer, "int4"), false, null),
        Text("full_name"),
        Text("homeURL"),
        new("data", new(FieldType.Json, "json") { IsOrdered = false }, true, null),
        new("spot", new(FieldType.Geometry, "geometry"), true, null),
    ];

    private static readonly Catalog Catalog = new(
        [
            new("public", "people", TableKind.Table, Columns) { PrimaryKey = ["id"] },
            new("public", "twice", TableKind.Table, Columns),
            new("public", "people_2024", TableKind.Table, Columns) { IsAuxiliary = true },
            new("app", "twice", TableKind.View, Columns),
            new("app", "imported", TableKind.Table, [Text("_id"), Text("_id_"), Text("_other")]) { PrimaryKey = ["_id"] },
            new("Old Data", "a.\"b\"", TableKind.Table, Columns),
        ],
        ["app", "public"],
        [C],
        C,
        IsUtf8: true);

    [Fact]
    public void Without_grids_the_search_path_is_served_and_its_first_schema_wins() => Assert.Equal(
        [("imported", "app", 1), ("people", "public", 1), ("twice", "app", 0)],
        Build(null).Select(grid => (grid.Name, grid.Table.Schema, grid.Key.Count)));

    [Fact]
    public void With_grids_only_those_exist() => Assert.Empty(Build("""{"grids":{}}"""));

    [Fact]
    public void Without_grids_a_reserved_column_gets_a_free_name()
    {
        var grid = Build(null).Find("imported")!;
        Assert.Equal(["_id__", "_id_", "_other"], grid.Fields.Names);
        Assert.Equal("_id", Assert.Single(grid.Key).Column);
    }

    [Fact]
    public void Fields_take_their_defaults_from_the_column() => Assert.Equal(
        [("ID", true, false), ("Full name", true, true), ("Home URL", true, true), ("Data", true, false), ("Spot", false, false)],
        People("{}").Fields.Select(field => (field.Label, field.IsSortable, field.IsSearchable)));

    [Fact]
    public void One_searchable_field_turns_the_others_off() => Assert.Equal(
        "homeURL", People("""{"fields":{"homeURL":{"searchable":true}}}""").Fields.Single(field => field.IsSearchable).Name);

    [Fact]
    public void Only_listed_fields_keeps_the_order_of_the_table_and_follows_a_renamed_key()
    {
        var grid = People("""
            {"onlyListedFields":true,"tieBreak":"asc","fields":{"full_name":{"collation":"C"},"no":{"column":"id"},"data":{"hidden":true}}}
            """);
        Assert.Equal(["no", "full_name"], grid.Fields.Names);
        Assert.Equal(("no", C, true), (Assert.Single(grid.Key).Name, grid.Fields[1].SortCollation, grid.BreaksTiesAscending));
    }

    [Theory]
    [InlineData("twice", "app", "twice")]
    [InlineData("public.twice", "public", "twice")]
    [InlineData("PUBLIC.People", "public", "people")]
    [InlineData("people_2024", "public", "people_2024")]
    [InlineData("Old Data.a.\"b\"", "Old Data", "a.\"b\"")]
    [InlineData("\"Old Data\".\"a.\"\"b\"\"\"", "Old Data", "a.\"b\"")]
    public void A_table_is_named_plainly_or_as_in_SQL(string setting, string schema, string name)
    {
        var table = GridBuilder.Build(Catalog, new() { Grids = [new("g", InputPath.Root, new()) { Table = setting }] })[0].Table;
        Assert.Equal((schema, name), (table.Schema, table.Name));
    }

    [Theory]
    [InlineData("""{"table":"peple"}""", "grids.people.table: Unknown table 'peple'. Did you mean 'people'?")]
    [InlineData("""{"table":"a.\"b\""}""", "is not on the search path")]
    [InlineData("""{"table":"imported"}""", "rename it: \"_id__\": { \"column\": \"_id\" }")]
    [InlineData("""{"fields":{"id":{"hidden":true}}}""", "grids.people.key: The key 'id' is hidden")]
    [InlineData("""{"onlyListedFields":true,"fields":{"data":{}}}""", "The key 'id' is hidden")]
    [InlineData("""{"onlyListedFields":true,"key":[]}""", "Every column is hidden")]
    [InlineData("""{"key":["id","idd"]}""", "key[1]: Unknown field 'idd'")]
    [InlineData("""{"key":["id","id"]}""", "given twice")]
    [InlineData("""{"key":"data"}""", "has no order")]
    [InlineData("""{"fields":{"ful_name":{"hidden":true}}}""", "Did you mean 'full_name'?")]
    [InlineData("""{"fields":{"data":{"hidden":true},"shown":{"column":"data"}}}""", "has this column already")]
    [InlineData("""{"fields":{"data":{"column":"spot"}}}""", "Another column is called 'data'")]
    [InlineData("""{"fields":{"id":{"collation":"C"}}}""", "takes no collation")]
    [InlineData("""{"fields":{"full_name":{"collation":"nowhere"}}}""", "Unknown collation 'nowhere'")]
    [InlineData("""{"fields":{"spot":{"sortable":true}}}""", "fields.spot.sortable")]
    [InlineData("""{"fields":{"spot":{"searchable":true}}}""", "fields.spot.searchable")]
    public void A_setting_that_does_not_fit_the_database_stops_the_start(string grid, string words) =>
        Assert.Contains(words, Assert.Throws<SetupException>(() => People(grid)).Message);

    private static Column Text(string name) => new(name, DataType.Text, true, C);

    private static NameIndex<Grid> Build(string? settings) => GridBuilder.Build(Catalog, SettingsReader.Read(settings));

    private static Grid People(string grid) => Build($$"""{ "grids": { "people": {{grid}} } }""")[0];
}
