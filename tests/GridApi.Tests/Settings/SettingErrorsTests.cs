using GridApi.Core.Errors;
using GridApi.Core.Settings;
using GridApi.Tests.Commands;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Settings;

public sealed class SettingErrorsTests(SettingErrorsTests.Towns towns) : IClassFixture<SettingErrorsTests.Towns>
{
    [Fact]
    public void Every_error_in_the_file_is_reported_with_the_first_as_the_cause()
    {
        const string Settings = """
            { "login": {}, "grid": {},
              "limits": { "depth": 101, "nodes": "${UNSET}", "rows": 1 },
              "grids": {
                "a": { "explain": "maybe", "fields": { "x": { "hiden": true, "label": 1, "options": [{}, 1, []] }, "y": 1 } },
                "b": { "relations": { "r": {} }, "filters": { "and": {}, "n": { "field": "x" } } } } }
            """;

        var error = Assert.Throws<SetupException>(() => SettingsReader.Read(Settings, _ => null));

        AssertPaths(
            error,
            "limits.nodes", "login", "grid", "limits.rows", "limits.depth", "grids.a.explain", "grids.a.fields.x.hiden",
            "grids.a.fields.x.label", "grids.a.fields.x.options[0].value", "grids.a.fields.x.options[2]", "grids.a.fields.y",
            "grids.b.relations.r.grid", "grids.b.filters.and", "grids.b.filters.n.op");
        Assert.Contains("UNSET is not set", error.Messages[0]);
        Assert.Equal("limits.nodes", Assert.IsType<RequestException>(error.InnerException).Errors[0].Path);
    }

    [Fact]
    public async Task Every_setting_that_does_not_fit_the_database_is_reported() => AssertPaths(
        await FailToStartAsync("""
            { "grids": {
                "rivers": {},
                "lakes": {},
                "lands": { "key": "cod", "editable": true, "rowFilter": { "field": "sise", "op": "isNull" } },
                "towns": {
                  "defaultSort": "hight",
                  "fields": { "twice": { "sql": "nothing * 2" }, "title": { "column": "nmae" } },
                  "filters": { "ids": { "field": "idd", "op": "in" } } } } }
            """),
        "grids.towns.fields.twice.sql", "grids.rivers.table", "grids.lakes.table", "grids.lands.key", "grids.towns.fields.title.column",
        "grids.towns.defaultSort[0]", "grids.towns.filters.ids", "grids.lands.rowFilter.field");

    [Fact]
    public async Task A_setting_that_only_uses_a_wrong_one_is_not_reported() => AssertPaths(
        await FailToStartAsync("""
            { "grids": {
                "countries": { "table": "lnds" },
                "towns": {
                  "defaultSort": "-title",
                  "fields": { "title": { "column": "nmae" }, "size": { "path": "land.size" }, "home_size": { "path": "home.size" } },
                  "relations": { "home": { "grid": "countries", "on": { "land": "code" } } },
                  "filters": { "titles": { "field": "title", "op": "in" } },
                  "rowFilter": { "titles": ["Cork"] } } } }
            """),
        "grids.countries.table", "grids.towns.fields.title.column");

    [Fact]
    public async Task The_command_prints_each_error_on_a_line_of_its_own()
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, """{ "grids": { "rivers": {}, "lakes": {} } }""");
        await using var serve = new GridApiProcess(
            ["serve", "--connection", towns.Database.ConnectionString, "--config", file, "--urls", "http://127.0.0.1:0"]);
        var (exitCode, errors) = await serve.WaitAsync();
        File.Delete(file);

        Assert.Equal(1, exitCode);
        Assert.Equal(["grids.rivers.table", "grids.lakes.table"], errors.Trim().Split('\n').Select(PathIn));
    }

    private static void AssertPaths(SetupException error, params string[] paths) =>
        Assert.True(paths.SequenceEqual(error.Messages.Select(PathIn)), string.Join('\n', error.Messages));

    private static string PathIn(string message) => message.Split(": ")[0].Split(' ')[^1];

    private Task<SetupException> FailToStartAsync(string settings) =>
        Assert.ThrowsAsync<SetupException>(() => TestServer.StartAsync(towns.Database, settings));

    public sealed class Towns() : ServedDatabase("""
        create table lands (code text primary key, size int);
        create table towns (id int primary key, name text, land text references lands)
        """);
}
