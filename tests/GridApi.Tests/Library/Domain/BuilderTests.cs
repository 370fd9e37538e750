using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Settings;
using GridApi.EntityFrameworkCore;
using GridApi.EntityFrameworkCore.Building;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library.Domain;

[Collection(nameof(ServedDomain))]
public sealed class BuilderTests(ServedDomain domain)
{
    private static readonly Dictionary<string, Action<GridApiBuilder<DomainContext>>> Faults = new()
    {
        ["The key's Id is hidden"] = api => api.Grid<Account>("a", grid => grid.OnlyFields(it => it.Name)),
        ["Ignored is no field"] = api => api.Grid<Account>("a", grid => grid.OnlyFields(it => it.Id, it => it.Ignored)),
        ["name is empty or taken"] = api => api.Grid<Account>("a", grid => grid.Computed("Name", it => it.Id)),
        ["is no join"] = api => api.Grid<Account>("a", grid => grid.Relation<Line>("r", "a", (it, line) => it.Id < line.Id)),
        ["Unknown grid 'b'"] = api => api.Grid<Account>("a", grid => grid.Relation<Line>("r", "b", (it, line) => it.Id == line.Id)),
        ["a whole number from 1"] = api => api.Events(streams: 0),
    };

    public static TheoryData<string> FaultWords => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultWords))]
    public async Task A_wrong_setting_stops_the_start_with_a_public_exception(string words)
    {
        var error = await Assert.ThrowsAnyAsync<GridSetupException>(() => domain.StartAsync(Faults[words]));
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_builder_reports_all_its_wrong_settings_at_once()
    {
        var error = Assert.Throws<SetupException>(() => new ServiceCollection().AddGridApi<DomainContext>(api => api
            .RoutePrefix("{x}")
            .Limit("windowRowz", 1)
            .Limit(GridLimit.Depth, 5)
            .Events(streams: 0)
            .Grid<Account>("a", grid => grid.StaleSeconds(-1).SortBy(it => it.Name + "x").Computed("Name", it => it.Id))
            .Grid<Account>("a", grid => grid.Relation<Line>("r", "a", (it, line) => it.Id < line.Id))));

        AssertMessages(
            error, "plain path", "windowRowz", "from 1", "StaleSeconds", "names no member", "computed field", "each grid", "is no join");
    }

    [Fact]
    public async Task The_start_reports_all_settings_that_do_not_fit_the_application_at_once()
    {
        var error = await Assert.ThrowsAsync<SetupException>(() => domain.StartAsync(api => api
            .Grid<Account>("a", grid => grid.RequireAuthorization("first").Relation<Line>("r", "c", (it, line) => it.Id == line.Id))
            .Grid<Account>("b", grid => grid.RequireAuthorization("second").OnlyFields(it => it.Name))));

        AssertMessages(error, "no policy 'first'", "no policy 'second'", "Unknown grid 'c'", "The key's Id is hidden");
    }

    [Fact]
    public async Task Editing_a_type_that_spans_tables_stops_the_start()
    {
        var error = await Assert.ThrowsAnyAsync<GridSetupException>(() => TestHost.StartAsync(services => services
            .AddDbContext<MappingContext>(options =>
                options.UseNpgsql("Host=127.0.0.1", npgsql => npgsql.UseNetTopologySuite().MapEnum<Size>("size")))
            .AddGridApi<MappingContext>(api => api.Grid<Payment>("payments", grid => grid.Editable()))));
        Assert.Contains("a table for each type", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_limit_has_a_typed_name() => Assert.Equal(
        LimitSetting.All.Select(limit => limit.Name).Order(),
        Enum.GetNames<GridLimit>().Select(JsonNamingPolicy.CamelCase.ConvertName).Order());

    [Fact]
    public void Connections_reach_the_settings()
    {
        var api = new ApiDefinition(typeof(DomainContext));

        new GridApiBuilder<DomainContext>(api).SaveFiltersIn("Database=filters", "own").DisableEvents().Events("Database=direct", 5);

        Assert.Equal(new("own", "Database=filters"), api.Store);
        Assert.Equal(new("Database=direct", 5) { IsEnabled = false }, api.Events);
    }

    [Fact]
    public async Task A_fields_settings_mean_what_the_servers_do()
    {
        await using var server = await domain.StartAsync(api => api.Grid<Product>("products", grid => grid
            .Editable()
            .Limit(GridLimit.WindowRows, 5)
            .Field(it => it.Price, field => field.Min(1).Max(20.5m).EditableWhen(GridFilter.Field("id").Eq(1)))
            .Field(it => it.Code, field => field
                .Group("Names").IgnoreAccents().Collation("C").Option("apple", "Apple").Variable("SWEET", new[] { "crème" })
                .Required().MaxLength(5).Pattern("[a-z]*"))));

        var code = (await server.GetAsync(TestServer.PathOf("products")))["fields"].EnumerateArray()
            .Single(field => field.GetProperty("name").GetString() == "code");
        Assert.Equal("Names", code.GetProperty("group").GetString());
        Json.AssertEqual("""[{"value": "apple", "label": "Apple"}]""", code.GetProperty("options"));
        Assert.Equal([2], (await server.FilterAsync("products", "code", "contains", "\"creme\"")).Ids);
        Assert.Equal([2], (await server.FilterAsync("products", "code", "in", """{"variable": "SWEET"}""")).Ids);
        (await server.QueryAsync("products", new { limit = 6 })).AssertLimit("windowRows");
        Assert.Equal(200, (await domain.EditAsync("products/1", """{"price": 20, "code": "pear"}""", server)).Status);
        (string Row, string Cells, string Words)[] rejected =
        [
            ("1", """{"price": 0}""", "1 or more"), ("1", """{"price": 21}""", "20.5 or less"), ("2", """{"price": 3}""", "read-only"),
            ("1", """{"code": ""}""", "needs a value"), ("1", """{"code": "banana"}""", "at most 5"), ("1", """{"code": "A"}""", "matches"),
        ];
        foreach (var (row, cells, words) in rejected)
        {
            Assert.Contains(words, (await domain.EditAsync($"products/{row}", cells, server)).Text, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_grid_takes_computed_fields_relations_rollups_and_a_state_for_edits()
    {
        await using var server = await domain.StartAsync(api => api
            .Grid<Review>("reviews")
            .Grid<Basket>("baskets", grid => Enum.GetValues<RollupFunction>()
                .Except([RollupFunction.CountTrue, RollupFunction.CountFalse]).ToList()
                .ForEach(function => grid.Rollup($"{function}", it => it.Lines, function, line => line.Units)))
            .Grid<Line>("lines", grid => grid
                .Editable()
                .BreakTiesAscending()
                .EditableWhen(GridFilter.Field("units").Lt(3))
                .Computed("dozens", it => it.Units * 12)
                .Relation<Review>("rated", "reviews", (line, review) => review.Stars == line.Units, many: true)));

        Assert.Equal(5, (await server.GetAsync(TestServer.PathOf("baskets", "rows/1")))["Sum"].GetInt32());
        Assert.Equal([2], (await server.FilterAsync("lines", "dozens", "gt", "30")).Ids);
        Assert.Equal([2], (await server.FilterAsync("lines", "rated", "any")).Ids);
        Assert.Equal([1, 2], (await server.QueryAsync("lines", new { sort = "-count" })).Ids);
        Assert.Equal(48, (await domain.EditAsync("lines/1", """{"units": 4}""", server))["dozens"].GetInt32());
        Assert.Equal(422, (await domain.EditAsync("lines/1", """{"dozens": 4}""", server)).Status);
        Assert.Equal(403, (await domain.EditAsync("lines/2", """{"units": 4}""", server)).Status);
    }

    private static void AssertMessages(SetupException error, params string[] expected)
    {
        Assert.Equal(expected.Length, error.Messages.Count);
        Assert.All(expected.Zip(error.Messages), pair => Assert.Contains(pair.First, pair.Second, StringComparison.Ordinal));
        Assert.All(expected, words => Assert.Contains(words, error.Message, StringComparison.Ordinal));
    }
}
