using GridApi.Tests.Harness;

namespace GridApi.Tests.Exporting;

public sealed class ExportStreamTests(ExportStreamTests.Data data) : IClassFixture<ExportStreamTests.Data>
{
    private const string Busy =
        "from pg_stat_activity where datname = current_database() and application_name = 'gridapi' and state <> 'idle'";

    [Theory]
    [InlineData("csv")]
    [InlineData("xlsx")]
    public async Task A_failure_before_the_first_byte_is_a_problem_and_a_later_one_breaks_the_connection(string format)
    {
        using var early = await OpenAsync($"failing/export?format={format}&filter=id>140");
        using var late = await OpenAsync($"failing/export?format={format}&filter=id<>1");

        Assert.Equal("application/problem+json", early.Content.Headers.ContentType?.MediaType);
        Assert.Null(early.Content.Headers.ContentDisposition);
        Assert.True(late.IsSuccessStatusCode);
        await data.Database.ExecuteAsync("select nextval('gate')");
        await AssertBrokenAsync(late);
        await data.Database.ExecuteAsync("alter sequence gate restart");
    }

    [Fact]
    public async Task An_export_that_makes_progress_outlasts_the_timeout() =>
        Assert.Equal(150, (await Download.OfAsync(data.Server, "steady", new { format = "ndjson" })).Lines.Length);

    [Fact]
    public async Task A_stalled_database_is_a_504()
    {
        (await data.Server.GetAsync(TestServer.PathOf("stalled", "export"))).AssertProblem(504, "timeout", null, "timeoutSeconds");

        await UntilIdleAsync();
    }

    [Fact]
    public async Task A_stalled_reader_is_cut_off_and_its_query_cancelled()
    {
        using var reply = await OpenAsync("impatient_flood/export");

        await UntilIdleAsync();
        await AssertBrokenAsync(reply);
    }

    [Fact]
    public async Task Hanging_up_cancels_the_query()
    {
        using (var reply = await OpenAsync("flood/export"))
        {
            await data.Database.UntilAsync($"exists (select {Busy} and wait_event = 'ClientWrite')");
        }

        await UntilIdleAsync();
    }

    [Fact]
    public async Task Rows_come_from_the_snapshot_that_was_counted()
    {
        var pending = Download.OfAsync(data.Server, "gated", new { format = "ndjson" });
        await data.Database.UntilAsync($"exists (select {Busy} and wait_event = 'PgSleep')");
        await data.Database.ExecuteAsync("insert into growing values (2)");
        await data.Database.ExecuteAsync("select nextval('gate')");

        Assert.Single((await pending).Lines);
        await data.Database.ExecuteAsync("alter sequence gate restart");
    }

    private static Task<HttpRequestException> AssertBrokenAsync(HttpResponseMessage reply) =>
        Assert.ThrowsAsync<HttpRequestException>(() => reply.Content.CopyToAsync(Stream.Null));

    private Task UntilIdleAsync() => data.Database.UntilAsync($"not exists (select {Busy})");

    private Task<HttpResponseMessage> OpenAsync(string path) =>
        data.Server.Http.GetAsync($"/api/v1/grids/{path}", HttpCompletionOption.ResponseHeadersRead);

    /// <summary>The functions claim to be stable, so that the count skips them. With sorts off, rows stream along the index.</summary>
    public sealed class Data() : ServedDatabase(
        """
        create table ids (id int primary key);
        insert into ids select generate_series(1, 150);
        create table growing as select 1 as id;
        create sequence gate;
        create function pass_gate() returns bool language plpgsql as $$
            begin while not (select is_called from gate) loop perform pg_sleep(0.02); end loop; return true; end $$;
        create function filler(bytes int, seconds float8) returns text stable language plpgsql as $$
            begin perform pg_sleep(seconds); return repeat('x', bytes); end $$;
        create function noise(id int) returns text stable language sql as $$
            select string_agg(md5((id * 1000 + n)::text), '') from generate_series(1, 200) as n $$;
        create function fail(id int) returns int stable language plpgsql as $$
            begin
                if id = 140 then perform pass_gate(); end if;
                return 1 / (id / 140 - 1);
            end $$;
        create view failing as select id, noise(id), fail(id) from ids;
        create view steady as select id, filler(10000, 0.03 + id * 0) from ids;
        create view stalled as select id, filler(1, 600 + id) from ids;
        create view flood as select id, filler(1000000, case when id < 150 then 0 else 600 end) from ids;
        create view gated as select id from growing where pass_gate();
        do $$ begin execute format('alter database %I set enable_sort = off', current_database()); end $$;
        """,
        """
        {"limits": {"timeoutSeconds": 600},
         "grids": {
           "failing": {"key": ["id"]}, "flood": {"key": ["id"]}, "gated": {},
           "steady": {"key": ["id"], "limits": {"timeoutSeconds": 2}},
           "stalled": {"key": ["id"], "limits": {"timeoutSeconds": 0.3}},
           "impatient_flood": {"table": "flood", "key": ["id"], "limits": {"timeoutSeconds": 2}}}}
        """);
}
