using GridApi.AspNetCore.Runtime;
using GridApi.Core.Grids;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Dialects;

/// <summary>Five rows on which each dialect's rules show. Row 4 is all null and row 5 is as empty as its types allow.</summary>
public sealed class FormatsFixture() : ServedDatabase(
    """
    CREATE TYPE mood AS ENUM ('sad', 'glad');
    CREATE TABLE teams (id int PRIMARY KEY, title text);
    INSERT INTO teams VALUES (1, 'Red'), (2, NULL), (3, 'Blue');
    CREATE TABLE things (
        id int PRIMARY KEY, name text, age int, cap int, ok boolean, day date, at timestamptz, clock time, mood mood, uid uuid,
        tags text[], span int4range, doc jsonb, team_id int REFERENCES teams, spot geometry(Point, 4326));
    INSERT INTO things VALUES
        (1, 'Ann', 10, 20, true, '2024-05-01', '2024-05-01 00:00Z', '08:00', 'sad', '00000000-0000-0000-0000-000000000001',
            '{a,b}', '[1,5]', '{"n": 9, "b": true, "s": "Hi"}', 1, 'POINT(1 1)'),
        (2, 'anna', 20, 20, false, '2024-05-02', '2024-05-01 12:00Z', '12:00', 'glad', NULL,
            '{b}', '[4,9]', '{"n": 10, "b": false, "s": "ho"}', 2, 'POINT(5 5)'),
        (3, 'Bé, 5%_', 30, NULL, true, '2024-05-03', '2024-05-02 12:00Z', '18:00', 'glad', NULL, '{C}', '[20,30]', '{}', 3, NULL),
        (5, '', -5, 0, false, '1960-01-01', '1960-01-01 00:00Z', '00:00', 'sad', NULL, '{}', 'empty', '{}', NULL, NULL);
    INSERT INTO things (id) VALUES (4);
    """,
    """
    { "grids": {
        "teams": {},
        "things": { "filters": { "city_names": { "field": "name", "op": "in" } } },
        "loose": { "table": "things", "fields": { "name": { "ignoreAccents": true }, "cap": { "hidden": true } } },
        "tight": { "table": "things", "limits": { "depth": 2, "nodes": 4, "orBranches": 2, "listValues": 3 } } } }
    """)
{
    /// <summary>The served grid, for tests that read and bind without HTTP.</summary>
    internal Grid Things => Server.Services.GetRequiredService<GridHolder>().Current.Unrestricted.Find("things")!;

    /// <summary>The filter is JSON with single quotes.</summary>
    public Task<Reply> SendAsync(string? dialect, string filter, string grid = "things", string zone = "UTC") =>
        Server.QueryAsync(grid, new { dialect, filter = Json.Parse(filter.Replace('\'', '"')), timeZone = zone });

    /// <summary>The ids of the matching rows, as one digit each.</summary>
    public async Task<string> IdsAsync(string? dialect, string filter, string grid = "things", string zone = "UTC") =>
        string.Concat((await SendAsync(dialect, filter, grid, zone)).Ids);

    /// <summary>Asserts the rows both with the dialect named and with it told from the shape.</summary>
    public async Task AssertRowsAsync(string dialect, string filter, string ids)
    {
        Assert.Equal(ids, await IdsAsync(dialect, filter));
        Assert.Equal(ids, await IdsAsync(null, filter));
    }
}

[CollectionDefinition(nameof(FormatsFixture))]
public sealed class FormatsFixtureUsers : ICollectionFixture<FormatsFixture>;
