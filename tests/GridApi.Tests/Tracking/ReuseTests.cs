using GridApi.Server.Commands;
using GridApi.Tests.Access;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using GridApi.Tests.Library;
using GridApi.Tests.Pooling;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace GridApi.Tests.Tracking;

/// <summary>What a request takes from the cache after a write: with a change log, with staleSeconds, and with neither.</summary>
public sealed class ReuseTests(ReuseTests.Stock stock) : IClassFixture<ReuseTests.Stock>
{
    public static TheoryData<string, string, string, string> Reads => new()
    {
        { "query", "'start': 9000, 'limit': 1, 'count': 'exact'", "count positions", "rowCount" },
        { "query", "'limit': 1, 'count': 'none', 'aggregates': [{'field': 'size', 'fn': 'sum'}]", "totals", "totals" },
        { "query", "'groupBy': ['size']", "groups", "rows" },
        { "facets", "'facets': [{'field': 'name'}]", "facets", "facets" },
        { "locate", "'key': 9000", "positions", "index" },
    };

    [Theory]
    [MemberData(nameof(Reads))]
    public async Task A_tracked_table_is_corrected_by_a_write_also_through_a_pooler_and_in_the_library(
        string route, string members, string names, string answer)
    {
        await using var pooler = await PgBouncer.StartAsync(stock.Database.ConnectionString);
        await using var pooled = await TestServer.StartAsync(pooler.ConnectionString);
        await using var library = await TestHost.StartAsync(services => services
            .AddDbContext<StockContext>(options => options.UseNpgsql(stock.Database.ConnectionString))
            .AddGridApi<StockContext>(api => api.Grid<Item>("tracked")));
        foreach (var server in new[] { stock.Server, pooled, library })
        {
            await AskAsync(server, "tracked", route, members);
            await stock.WriteAsync();

            var reply = await AskAsync(server, "tracked", route, members);

            Assert.Equal(Each(names, "exact"), reply.Reused);
            Assert.Equal((await AskAsync(stock.Server, "bare", route, members))[answer].GetRawText(), reply[answer].GetRawText());
        }
    }

    [Theory]
    [MemberData(nameof(Reads))]
    public async Task StaleSeconds_gives_an_answer_that_was_right_so_recently_also_of_a_view(
        string route, string members, string names, string answer)
    {
        foreach (var grid in new[] { "bare", "seen" })
        {
            stock.Clock.Advance(TimeSpan.FromMinutes(1));
            var lenient = $"{members}, 'staleSeconds': 10";
            var before = await AskAsync(stock.Server, grid, route, lenient);
            await stock.WriteAsync();

            stock.Clock.Advance(TimeSpan.FromSeconds(9));
            var stale = await AskAsync(stock.Server, grid, route, lenient);
            stock.Clock.Advance(TimeSpan.FromSeconds(2));
            var expired = await AskAsync(stock.Server, grid, route, lenient);
            await stock.WriteAsync();
            var strict = await AskAsync(stock.Server, grid, route, members);

            Assert.Equal(Each(names, "stale"), stale.Reused);
            Assert.Equal(before[answer].GetRawText(), stale[answer].GetRawText());
            Assert.Equal([null, null], new[] { expired.Reused, strict.Reused });
            Assert.Equal(3, new[] { before, expired, strict }.DistinctBy(reply => reply[answer].GetRawText()).Count());
        }
    }

    [Fact]
    public async Task A_stale_answer_is_never_that_of_another_caller()
    {
        const string Members = "'aggregates': [{'field': 'size', 'fn': 'max'}], 'staleSeconds': 60";
        await using var server = await TestServer.StartAsync(stock.Database, Writes.Quoted($$"""
            { {{Tokens.Auth}},
             'grids': {'bare': {'rowFilter': {'field': 'size', 'op': 'eq', 'value': {'claim': 'size'} } } } }
            """));
        foreach (var size in new[] { 1, 2, 1 })
        {
            var reply = await AskAsync(server.WithToken(Tokens.For($"{{'size': {size}}}")), "bare", "query", Members);
            Assert.Equal(size, reply["totals"].GetProperty("size_max").GetInt32());
        }
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("3601")]
    [InlineData("'soon'")]
    public async Task A_bad_staleSeconds_is_named(string value) =>
        (await AskAsync(stock.Server, "bare", "query", $"'staleSeconds': {value}")).AssertInvalid("staleSeconds");

    [Fact]
    public async Task Locate_gives_null_for_a_row_that_does_not_match_and_names_a_bad_key()
    {
        Assert.Equal("null", (await AskAsync(stock.Server, "bare", "locate", "'key': 9000, 'filter': 'id < 9000'"))["index"].GetRawText());
        Assert.Equal(2, (await AskAsync(stock.Server, "seen", "locate", "'key': 8997, 'filter': 'id < 9000', 'sort': '-id'"))["index"].GetInt32());
        (await AskAsync(stock.Server, "bare", "locate", "'key': 'x'")).AssertInvalid("key");
        (await AskAsync(stock.Server, "bare", "locate", "'sort': 'id'")).AssertInvalid("key");
    }

    [Fact]
    public async Task Explain_says_what_would_be_reused_and_advises_a_log_where_one_would_help()
    {
        const string Members = "'start': 5000, 'count': 'exact', 'filter': {'field': 'name', 'op': 'contains', 'value': 'a'}";
        await AskAsync(stock.Server, "tracked", "query", Members);
        await stock.WriteAsync();

        var tracked = await AskAsync(stock.Server, "tracked", "explain", Members);

        Assert.Equal("""{"count":"exact","positions":"exact"}""", tracked["reused"].GetRawText());
        Assert.Null(tracked["trackAdvice"].GetString());
        Assert.Null((await AskAsync(stock.Server, "large", "explain", "'filter': 'id = 1'"))["trackAdvice"].GetString());
        Assert.EndsWith("gridapi track large", (await AskAsync(stock.Server, "large", "explain", ""))["trackAdvice"].GetString());
    }

    private static string Each(string names, string freshness) => string.Join(' ', names.Split(' ').Select(name => $"{name}={freshness}"));

    private static Task<Reply> AskAsync(TestServer server, string grid, string route, string members) =>
        server.PostAsync(TestServer.PathOf(grid, route), Writes.Quoted($"{{{members}}}"));

    public sealed class Stock : IAsyncLifetime
    {
        private const string Schema = """
            create table bare as select i as id, i % 5 as size, 'name ' || i % 3 as name from generate_series(1, 12000) i;
            alter table bare add primary key (id);
            create table tracked (like bare including all);
            insert into tracked table bare;
            create view seen as table bare;
            create table large as select i as id from generate_series(1, 150000) i;
            alter table large add primary key (id);
            analyze
            """;

        private const string Settings = """
            {"grids": {"bare": {}, "tracked": {"explain": true}, "seen": {"key": "id"}, "large": {"explain": true}}}
            """;

        public TestDatabase Database { get; private set; } = null!;

        public TestServer Server { get; private set; } = null!;

        public FakeTimeProvider Clock { get; } = new();

        public async ValueTask InitializeAsync()
        {
            Database = await TestDatabase.CreateBareAsync(Schema);
            await Database.ExecuteAsync(await TrackCommand.WriteAsync(["tracked"], Database.ConnectionString, null, false, default));
            Server = await TestServer.StartAsync(Database, Settings, services => services.AddSingleton<TimeProvider>(Clock));
        }

        /// <summary>Adds the same first row to both tables.</summary>
        public Task WriteAsync() => Database.ExecuteAsync(
            "with added as (insert into bare select min(id) - 1, 4, 'name 1' from bare returning *) insert into tracked table added");

        public async ValueTask DisposeAsync()
        {
            await Server.DisposeAsync();
            await Database.DisposeAsync();
        }
    }

    private sealed record Item(int id, int size, string name);

    private sealed class StockContext(DbContextOptions<StockContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Item>().ToTable("tracked").HasQueryFilter(item => item.size < 100);
    }
}
