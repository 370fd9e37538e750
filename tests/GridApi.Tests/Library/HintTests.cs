using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Editing;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace GridApi.Tests.Library;

/// <summary>An application has the builder and no settings file, so no error may send it to one.</summary>
public sealed class HintTests(ServedStore store) : IClassFixture<ServedStore>
{
    private const string OfSettings = """[Ss]etting|grids\.|limits\.|store[.:]|events\.|"\w+"|\$:""";

    private static readonly Dictionary<string, Action<GridApiBuilder<StoreContext>>> Faults = new()
    {
        ["^Limit 'windowRows': .*whole number"] = api => api.Limit("windowRows", 0),
        ["^Limit 'windowRow': .*windowRows"] = api => api.Grid<Buyer>("a", grid => grid.Limit("windowRow", 5)),
        ["^SaveFilters: .*schema's name"] = api => api.SaveFilters("pg_own"),
        ["^Extension 'old': .*'buyer'"] = api => api.Grid<Buyer>("buyers").NamedLeaf<string>("buyer", "old", GridFilter.Parse),
        ["^Grid 'a', field '_version': .*JsonPropertyName"] = api => api.Grid("a", db => db.Buyers.Select(it => new { _version = it.Id })),
        ["^Grid 'a', field 'bytes': .*searchable"] = api => api.Grid(
            "a", db => db.Buyers.Select(it => new { Bytes = new byte[1] }), grid => grid.Field(it => it.Bytes, its => its.Searchable())),
        ["^Grid 'a': A tree needs a key"] = api => api.Grid<Buyer>("a", grid => grid.Key(it => it.Id, it => it.Name).Tree(it => it.Id)),
        ["^Grid 'a': 'id' is given twice"] = api => api.Grid<Buyer>("a", grid => grid.Key(it => it.Id, it => it.Id)),
        ["^Grid 'a': Every row carries its key.*Restrict the grid"] = api =>
            api.Grid<Buyer>("a", grid => grid.Field(it => it.Id, field => field.RequireAuthorization("boss"))),
        ["^Grid 'a': The field 'name' is not sortable"] = api =>
            api.Grid<Buyer>("a", grid => grid.SortBy(it => it.Name).Field(it => it.Name, field => field.Sortable(false))),
        ["^Grid 'a': Every column is hidden"] = api => api.Grid<Buyer>("a").OnField(field => field.IsHidden = true),
        ["^Grid 'a', field 'stage': .*converter"] = api => api.Grid<Purchase>("a").OnField(field =>
        {
            if (field.Name == "stage")
                field.Convert<string, string>(text => text, text => text);
        }),
        ["^Extension 'odd': .*upper.* not an aggregate"] = api => api.Grid<Buyer>("a").Aggregate("odd", "upper({column})", "text", "text"),
        ["^Extension 'odd': .*type text.*avg"] = api => api.Grid<Buyer>("a").Aggregate("odd", "avg({column})", "text", "integer", "text"),
        ["^Extension 'odd': .*nested"] = api => api.Grid<Buyer>("a").Aggregate("odd", "sum(avg({column}))", "decimal", "integer"),
    };

    public static TheoryData<string> FaultPatterns => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultPatterns))]
    public async Task A_wrong_registration_is_worded_for_the_builder(string pattern) =>
        AssertHint(pattern, await FaultOfAsync(services => ServedStore.Add(services, store.Database, Faults[pattern])));

    [Theory]
    [InlineData("^Grid 'a': The role cannot write.*leave the grid read-only", true)]
    [InlineData("^SaveFilters: Cannot prepare the schema.*context's role", false)]
    public async Task A_missing_right_is_worded_for_the_builder(string pattern, bool edits)
    {
        var (role, connection) = await store.Database.CreateRoleAsync();
        await store.Database.ExecuteAsync($"grant select on buyers to {role}");
        var error = await FaultOfAsync(services => services
            .AddDbContext<StoreContext>(options => options.UseNpgsql(connection))
            .AddGridApi<StoreContext>(api =>
                _ = edits ? api.Grid<Buyer>("a", grid => grid.Editable()) : api.Grid<Buyer>("a").SaveFilters("ours")));
        AssertHint(pattern, error.Replace("\"ours\"", "", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_refusal_names_the_builders_method()
    {
        await using var server = await TestHost.StartAsync(services => ServedStore.Add(
            services, store.Database, api => api.Grid<Buyer>("a").Grid("names", db => db.Buyers.Select(it => new { it.Name }))));
        (string Cure, Reply Reply)[] errors =
        [
            ("calls Editable", await server.PatchAsync("a", 1, "{'name': 'x'}")),
            ("call Key", await server.GetAsync(TestServer.PathOf("names", "rows/1"))),
            ("call Tree", await server.QueryAsync("a", """{"parent": null}""")),
            ("call SaveFilters", await server.GetAsync(TestServer.PathOf("a", "filters"))),
            ("call SaveFilters", await server.FilterAsync("a", new { saved = Guid.Empty })),
        ];
        Assert.All(errors, each => AssertHint(each.Cure, each.Reply.Body.GetProperty("detail").GetString()!));
    }

    private static void AssertHint(string pattern, string message)
    {
        Assert.True(Regex.IsMatch(message, pattern), $"Expected {pattern} in: {message}");
        Assert.DoesNotMatch(OfSettings, message);
    }

    /// <summary>What stops the start, or else what the first request logs at a level that is on by default.</summary>
    private static async Task<string> FaultOfAsync(Action<IServiceCollection> configure)
    {
        try
        {
            using var log = new CauseLog();
            await using var server = await TestHost.StartAsync(services => configure(services.AddSingleton<ILoggerProvider>(log)));
            (await server.QueryAsync("a")).AssertProblem(503, "database_unavailable", null, "log says why");
            return Assert.Single(log.Causes);
        }
        catch (SetupException error)
        {
            return error.Message;
        }
    }

    private sealed class CauseLog : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Causes { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel) && formatter(state, exception).Split("database_unavailable: ") is [_, var cause])
                Causes.Enqueue(cause);
        }

        public void Dispose() => Causes.Clear();
    }
}
