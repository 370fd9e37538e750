using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.Postgres.Introspection;
using GridApi.Postgres.Tracking;
using GridApi.Tests.Access;
using GridApi.Tests.Conformance;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace GridApi.Tests.Sharding;

/// <summary>Compares Citus's tables with plain ones. Without a coordinator, it runs Citus's SQL on plain tables.</summary>
public sealed partial class ShardedTests(ShardedShop shop) : IClassFixture<ShardedShop>
{
    public static TheoryData<string> Reads => [.. ShardedRequests.Reads];

    public static TheoryData<string> LibraryReads => [.. ShardedRequests.LibraryReads];

    [Theory]
    [MemberData(nameof(Reads))]
    public Task A_read_gives_what_plain_tables_give(string request) => AssertSameAsync(request);

    [Fact]
    public async Task Edits_give_what_plain_tables_give()
    {
        foreach (var request in ShardedRequests.Edits)
            await AssertSameAsync(request);
    }

    [Theory]
    [MemberData(nameof(LibraryReads))]
    public Task A_read_in_the_library_gives_what_plain_tables_give(string request) =>
        AssertSameAsync(request, shop.PlainApp, shop.ShardedApp);

    [Fact]
    public async Task Edits_in_the_library_give_what_plain_tables_give()
    {
        foreach (var request in ShardedRequests.LibraryEdits)
            await AssertSameAsync(request, shop.PlainApp, shop.ShardedApp);
    }

    [Fact]
    public async Task An_applications_own_sql_has_its_time_limit_where_the_rows_are_read()
    {
        var reply = await shop.ShardedApp.SendAsync("200 POST /settings {}");
        Assert.NotEmpty(reply.Rows);
        Assert.DoesNotContain("0", reply.Column("timeout").Select(cell => cell.GetString()));
    }

    [Fact]
    public async Task An_applications_join_across_shards_runs_or_is_refused_as_a_fault_of_its_setup()
    {
        using var log = new WarningLog();
        shop.ShardedApp.Services.GetRequiredService<ILoggerFactory>().AddProvider(log);
        var reply = await shop.ShardedApp.PostAsync("/reviews", new { sort = "author", limit = 2 });
        if (ShardedShop.Coordinator is null)
        {
            Assert.Equal([60, 9], reply.Ids);
            return;
        }

        reply.AssertProblem(503, "database_unavailable", null, "as they are set up");
        Assert.Contains(log.Lines, line => line.Contains("columns (reviews.id, customers.tenant)", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_saved_filter_gives_what_its_text_gives()
    {
        var id = (await shop.Sharded.SendAsync("201 POST sales/filters {'name': 'few', 'filter': 'total < 1'}"))["id"].GetString();
        await shop.Sharded.SendAsync($"200 PUT sales/filters/{id} {{'name': 'more', 'filter': 'total < 2'}}");
        Assert.Equal("more", (await shop.Sharded.SendAsync($"200 GET sales/filters/{id}"))["name"].GetString());
        Assert.Contains(id!, (await shop.Sharded.SendAsync("200 GET sales/filters")).Text, StringComparison.Ordinal);

        var expected = await shop.Plain.FilterAsync("sales", "total", "lt", "2");
        Assert.Equal(expected.Ids, (await shop.Sharded.FilterAsync("sales", new { saved = id })).Ids);
        await shop.Sharded.SendAsync($"204 DELETE sales/filters/{id}");
    }

    [Fact]
    public async Task Explain_reads_the_filter_as_on_plain_tables_and_advises_no_index()
    {
        const string Request = "200 POST sales/explain {'filter': 'total < 100', 'sort': 'at'}";
        var reply = await shop.Sharded.SendAsync(Request);
        Assert.Equal((await shop.Plain.SendAsync(Request))["filter"].GetRawText(), reply["filter"].GetRawText());
        Assert.DoesNotContain("CREATE INDEX", reply.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_route_of_a_grid_is_compared()
    {
        // The replies of the others differ by design, so each has a test of its own here.
        var routes = Probe.All.Where(probe => probe is { Grid: not null, Method: not "HEAD" })
            .Where(probe => probe.Route.Split('/').ElementAtOrDefault(4) is not ("events" or "explain" or "filters"))
            .Select(probe => $"{probe.Method} {probe.Route["api/v1/grids/".Length..]}").Distinct();
        var sent = ShardedRequests.Reads.Concat(ShardedRequests.Edits).ToList();
        Assert.All(routes, route => Assert.Contains(
            sent, request => Regex.IsMatch(request, $"^2.. {Regex.Replace(route, @"\{\w+\}", "[^/ ?]+")}([ ?]|$)")));
    }

    [Theory]
    [InlineData("mui")]
    [InlineData("ag-grid")]
    [InlineData("area")]
    public async Task The_corpus_gives_the_rows_that_the_grids_showed(string dialect)
    {
        foreach (var recorded in Corpus.In(dialect))
        {
            var query = new { recorded.Filter, recorded.TimeZone, recorded.SearchFields, limit = ServedPeople.RowCount };
            recorded.AssertMatches((await shop.Sharded.QueryAsync("people", query)).Ids);
        }
    }

    [Theory]
    [InlineData("visits", "page")]
    [InlineData("customers", "-tier")]
    public async Task Windows_and_cursors_lose_no_row(string grid, string sort) =>
        Assert.Equal(200, (await shop.Sharded.WalkAsync(grid, new { sort }, limit: 45)).Rows.Length);

    [Fact]
    public async Task A_request_still_works_once_it_is_prepared()
    {
        for (var times = 0; times < 14; times++)
            await AssertSameAsync("200 POST sales/query {'sort': 'total', 'limit': 2, 'count': 'none'}");
    }

    [Fact]
    public async Task An_estimate_is_near_the_count()
    {
        var reply = await shop.Sharded.QueryAsync("sales", new { filter = "total < 100", count = "estimated", limit = 1 });
        Assert.False(reply.IsExact);
        Assert.InRange(reply.RowCount!.Value, 1000, 1400);
    }

    [Fact]
    public async Task A_jump_uses_bookmarks_only_under_staleSeconds()
    {
        const string Jump = "query {'sort': 'total', 'start': 6000, 'limit': 3}";
        await AssertSameAsync($"200 POST stale_sales/{Jump}");
        Assert.Equal("bookmarks", (await AssertSameAsync($"200 POST stale_sales/{Jump}")).Strategy);

        await shop.Sharded.SendAsync($"200 POST sales/{Jump}");
        Assert.Null((await shop.Sharded.SendAsync($"200 POST sales/{Jump}")).Reused);
    }

    [Fact]
    public async Task An_edit_gives_an_event_and_keeps_its_row_in_its_shard()
    {
        using var events = await EventReader.OpenAsync(shop.Sharded, "folders", Tokens.For("{'tenant': 1}"));
        await AssertSameAsync("200 PATCH folders/rows/199 {'name': 'renamed'}");
        await events.ExpectAsync("update [199]");

        (await shop.Sharded.PatchAsync("folders", 199, "{'tenant': 2}")).AssertCells("tenant");
    }

    [Fact]
    public async Task Of_writers_with_one_version_only_one_succeeds()
    {
        var version = (await shop.Sharded.RowAsync("folders", 198)).Version();
        var replies = await Task.WhenAll(Enumerable.Range(0, 6)
            .Select(writer => shop.Sharded.PatchAsync("folders", 198, new { name = $"w{writer}", _version = version })));
        Assert.Equal([200, 409, 409, 409, 409, 409], replies.Select(reply => reply.Status).Order());
        await shop.Sharded.PatchAsync("folders", 198, new { name = "f198" });
    }

    [Fact]
    public async Task An_editable_grid_whose_key_picks_no_shard_stops_the_start()
    {
        var error = await Assert.ThrowsAnyAsync<SetupException>(
            () => TestServer.StartAsync(shop.Connection, """{"grids": {"sales": {"key": ["id"], "editable": true}}}"""));
        Assert.Contains("distribution column 'tenant'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sharded_table_cannot_be_tracked_and_has_no_data_version()
    {
        await using var connection = new NpgsqlConnection(shop.Connection);
        await connection.OpenAsync();
        var catalog = await CatalogReader.ReadAsync(connection, CancellationToken.None);
        var tables = catalog.Tables.Where(table => table.Schema == catalog.SearchPath[0] && table.Name is "sales" or "countries").ToList();

        Assert.NotEmpty(tables);
        Assert.All(tables, table => Assert.Contains("Citus", ChangeLogFormat.WhyUntrackable(table), StringComparison.Ordinal));
        Assert.All(tables, table => Assert.False(table.ChangesOnlyByWrites));
    }

    [Fact]
    public async Task Settings_and_the_caller_hold_where_the_rows_are_read()
    {
        // A function of a column runs beside the row, so on a worker.
        var role = $"reader_{Guid.NewGuid():N}";
        var schema = new NpgsqlConnectionStringBuilder(shop.Connection).SearchPath!.Split(',')[0];
        await shop.ExecuteAsync($"create role {role} login; grant usage on schema {schema} to {role}; grant select on places to {role}");
        static string Setting(string name) => $$"""{ "sql": "current_setting('{{name}}' || left(name, 0), true)" }""";
        var settings = $$"""
            { {{SupabaseRoles.Auth($"{{'roleClaim': 'role', 'roles': ['{role}']}}")}}, "grids": { "places": { "fields": {
              "zone": {{Setting("TimeZone")}}, "jit": {{Setting("jit")}}, "read_only": {{Setting("transaction_read_only")}},
              "timeout": {{Setting("statement_timeout")}}, "claims": {{Setting("request.jwt.claims")}},
              "role": { "sql": "current_user || left(name, 0)" } } } } }
            """;
        try
        {
            await using var server = await TestServer.StartAsync(shop.Connection, settings);
            var reply = await server.As($"{{'role': '{role}', 'sub': 'o\\u0027neil; $$'}}").QueryAsync("places", new { count = "none" });
            string Only(string field) => Assert.Single(reply.Column(field).Select(cell => cell.GetString() ?? "").Distinct());

            Assert.Equal(["Asia/Tokyo", "off", "on", role], [Only("zone"), Only("jit"), Only("read_only"), Only("role")]);
            Assert.NotEqual("0", Only("timeout"));
            Assert.Equal("o'neil; $$", Json.Parse(Only("claims")).GetProperty("sub").GetString());
        }
        finally
        {
            await shop.ExecuteAsync($"revoke all on places from {role}; revoke all on schema {schema} from {role}; drop role {role}");
        }
    }

    [Fact]
    public async Task A_tree_across_shards_is_filtered_or_clearly_refused()
    {
        var reply = await shop.Sharded.QueryAsync("places", """{"parent": null, "search": "p40"}""");
        if (ShardedShop.Coordinator is null)
            Assert.Equal([1], reply.Ids);
        else
            reply.AssertInvalid(null, "Citus", "distribution column 'id'", "reference table");
    }

    [Fact]
    public async Task No_statement_has_a_shape_that_Citus_refuses()
    {
        var sent = new ConcurrentQueue<string>();
        var schema = new NpgsqlConnectionStringBuilder(shop.Connection).SearchPath!.Split(',')[0];
        using (var listener = new ActivityListener())
        {
            listener.ShouldListenTo = source => source.Name == "Npgsql";
            listener.Sample = (ref _) => ActivitySamplingResult.AllData;
            listener.ActivityStopped = activity => sent.Enqueue(activity.GetTagItem("db.query.text") as string ?? "");
            ActivitySource.AddActivityListener(listener);
            foreach (var request in ShardedRequests.Reads.Concat(ShardedRequests.Edits))
                await AssertSameAsync(request);
            foreach (var request in ShardedRequests.LibraryReads)
                await shop.ShardedApp.SendAsync(request);
        }

        var batches = sent.Where(sql => sql.Contains($"\"{schema}\".", StringComparison.Ordinal)).ToList();
        Assert.All(batches, sql => Assert.DoesNotMatch(Refused(), sql));
        Assert.Contains(batches, sql => sql.Contains("citus.propagate_set_commands", StringComparison.Ordinal));

        var locks = batches.SelectMany(sql => RowLock().Matches(sql)).Select(match => match.Value).ToList();
        Assert.NotEmpty(locks);
        Assert.All(locks, sql => Assert.Matches("\"(tenant|code)\" = |FALSE", sql[..sql.IndexOf("EXISTS", StringComparison.Ordinal)]));
    }

    private Task<Reply> AssertSameAsync(string request) => AssertSameAsync(request, shop.Plain, shop.Sharded);

    private static async Task<Reply> AssertSameAsync(string request, TestServer plain, TestServer sharded)
    {
        var expected = await plain.SendAsync(request);
        var reply = await sharded.SendAsync(request);
        Assert.Equal(Varying().Replace(expected.Text, ""), Varying().Replace(reply.Text, ""));
        return reply;
    }

    // A cursor's digest covers the SQL of its sort, which may differ.
    [GeneratedRegex("\"(_version|traceId|next|previous)\":\"[^\"]*\"")]
    private static partial Regex Varying();

    [GeneratedRegex("""
        \b(ctid|tableoid|xmin)\b(?<!\(tableoid)          # a system column, other than in the check of the snapshot
        | RETURNING\ [^)]*to_jsonb                       # an expression in RETURNING
        | force_generic_plan
        | (FROM|,)\ ST_Dump\(                            # a function with several columns in FROM
        | \(SELECT\ +FROM\ [^;]*\ LIMIT\ 1\ OFFSET       # an empty select list in a subquery that runs by itself
        | LIMIT\ \$\d+::int8\)\ AS\ t\(                  # a join to a subquery with a limit
        | UNION\ ALL\ SELECT\ NULL\ WHERE                # a branch without FROM
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Refused();

    [GeneratedRegex("SELECT 1 FROM [^;\n]* FOR NO KEY UPDATE")]
    private static partial Regex RowLock();
}
