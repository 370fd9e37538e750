using System.Data.Common;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

[ApiController]
[Route("own")]
public sealed class OwnController : ControllerBase
{
    [HttpGet]
    public Problem Get() => new(Request.Query.ContainsKey("fail") ? throw new InvalidOperationException("own fault") : 1);

    public new sealed record Problem(int LongName);
}

public sealed partial class HostTests(ServedStore store) : IClassFixture<ServedStore>
{
    private static readonly Dictionary<string, Action<GridApiBuilder<StoreContext>>> Faults = new()
    {
        ["has no grid"] = _ => { },
        ["Grid 'a': Sale is not an entity type"] = api => api.Grid<Sale>("a"),
        ["empty or taken"] = api => api.Grid<Buyer>("a").Grid<Purchase>("A"),
        ["no policy 'chief'"] = api => api.Grid<Buyer>("a", grid => grid.Editable("chief")),
        ["windowRows"] = api => api.Limit("windowRow", 5),
        ["names no member"] = api => api.Grid<Purchase>("a", grid => grid.Key(it => it.Id + 1)),
        ["Tenant is no field"] = api => api.Grid<Buyer>("a", grid => grid.Field(it => it.Tenant, field => field.Label("T"))),
        ["cannot compute Hash"] = api => api.Grid("a", db => db.Buyers.Select(it => new { it.Id, Hash = it.Name.GetHashCode() })),
        ["cannot turn the query"] = api => api.Grid("a", db => db.Buyers.Where(it => it.Name.IsNormalized())),
        ["Only entities"] = api => api.Grid("a", db => db.Buyers.Select(it => new { it.Id }), grid => grid.Editable()),
    };

    public static TheoryData<string> FaultWords => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultWords))]
    public async Task A_wrong_registration_stops_the_start_with_one_line(string words)
    {
        var error = await Assert.ThrowsAsync<SetupException>(() =>
            TestHost.StartAsync(services => ServedStore.Add(services, store.Database, Faults[words])));
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain('\n', error.Message);
    }

    [Fact]
    public async Task The_application_keeps_its_routes_json_errors_and_document()
    {
        await using var server = await TestHost.StartAsync(
            services =>
            {
                ServedStore.Add(services, store.Database, api => api.RoutePrefix("/admin/data").Limit("windowRows", 5).Grid<Purchase>("p"));
                services.AddOpenApi().AddControllers().AddApplicationPart(typeof(OwnController).Assembly).AddControllersAsServices()
                    .AddJsonOptions(json => json.JsonSerializerOptions.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower);
            },
            app =>
            {
                app.UseExceptionHandler(
                    new ExceptionHandlerOptions { ExceptionHandler = http => Results.StatusCode(418).ExecuteAsync(http) });
                app.MapOpenApi();
            });
        var ann = server.WithToken("a:ann:boss");

        Assert.Equal("""{"long_name":1}""", (await server.GetAsync("/own")).Text);
        Assert.Equal(418, (await server.GetAsync("/own?fail=1")).Status);
        Assert.Equal((404, 404), ((await server.GetAsync("/health/live")).Status, (await server.GetAsync("/api/v1/grids")).Status));
        Assert.Equal(1, (await ann.GetAsync("/admin/data/p/rows/1"))["buyer_id"].GetInt32());
        (await ann.PostAsync("/admin/data/p/query", new { limit = 6 })).AssertLimit("windowRows");

        var document = await server.GetAsync("/openapi/v1.json");
        Assert.StartsWith("GridApi.Core", document["info"].GetProperty("title").GetString(), StringComparison.Ordinal);
        Assert.True(document["paths"].TryGetProperty("/own", out _));
        Assert.True(document["paths"].GetProperty("/admin/data/{grid}/query").GetProperty("post").TryGetProperty("requestBody", out _));
        Assert.Contains(
            "longName", document["components"].GetProperty("schemas").GetProperty("Problem").GetRawText(), StringComparison.Ordinal);
        Assert.All(Reference().Matches(document.Text), match =>
            Assert.True(
                document["components"].GetProperty(match.Groups[1].Value).TryGetProperty(match.Groups[2].Value, out _), match.Value));
    }

    [Fact]
    public async Task A_connection_that_the_application_holds_is_left_as_it_was()
    {
        var after = new TaskCompletionSource<string>();
        await using var server = await TestHost.StartAsync(
            services => ServedStore.Add(services, store.Database, api => api.Grid<Purchase>("p", grid => grid.Editable())),
            app => app.Use(async (http, next) =>
            {
                var db = http.RequestServices.GetRequiredService<StoreContext>();
                await db.Database.OpenConnectionAsync();
                await next(http);
                var settings = await db.Database.SqlQuery<string>(
                    $"""select current_setting('statement_timeout') || current_setting('transaction_read_only') as "Value" """)
                        .SingleAsync();
                after.SetResult($"{settings} {await db.SaveChangesAsync()}");
            }));
        var ann = server.WithToken("a:ann:boss");

        Assert.Equal(2, (await ann.QueryAsync("p", new { limit = 1, count = "exact" })).RowCount);
        Assert.Equal("0off 0", await after.Task.WaitAsync(TimeSpan.FromSeconds(30)));
        after = new();
        Assert.Equal(
            422, (await ann.SendAsync(HttpMethod.Patch, TestServer.PathOf("p", "rows/1"), EditTests.Body("""{"total": -1}"""))).Status);
        Assert.Equal("0off 0", await after.Task.WaitAsync(TimeSpan.FromSeconds(30)));
    }

    [Fact]
    public async Task A_read_leaves_the_applications_transaction_alone()
    {
        var written = new TaskCompletionSource<int>();
        await using var server = await TestHost.StartAsync(
            services => services
                .AddDbContext<StoreContext>(options => options.UseNpgsql(store.Database.ConnectionString))
                .AddGridApi<StoreContext>(api => api.Grid<Buyer>("buyers")),
            app => app.Use(async (http, next) =>
            {
                var db = http.RequestServices.GetRequiredService<StoreContext>();
                await using var transaction = await db.Database.BeginTransactionAsync();
                await next(http);
                written.SetResult(await db.Buyers.ExecuteUpdateAsync(buyer => buyer.SetProperty(it => it.Name, "new")));
            }));

        Assert.Equal([1, 2], (await server.WithToken("a:ann:boss").QueryAsync("buyers")).Ids);
        Assert.Equal(2, await written.Task.WaitAsync(TimeSpan.FromSeconds(30)));
    }

    [Fact]
    public async Task A_search_path_that_an_interceptor_sets_holds_for_rows_and_counts()
    {
        await store.Database.ExecuteAsync("create schema north; create table north.buyers as select * from buyers where \"Id\" > 1");
        await using var server = await TestHost.StartAsync(services => services
            .AddDbContext<StoreContext>(options => options.UseNpgsql(store.Database.ConnectionString).AddInterceptors(new SchemaOfUser()))
            .AddGridApi<StoreContext>(api => api.Grid<Buyer>("buyers")));
        foreach (var (schema, count) in new[] { ("public", 2), ("north", 1), ("public", 2) })
        {
            Assert.Equal(
                count, (await server.WithToken($"a:{schema}:x").QueryAsync("buyers", new { limit = 0, count = "exact" })).RowCount);
        }
    }

    [GeneratedRegex("""#/components/(\w+)/([^"/]+)""")]
    private static partial Regex Reference();

    private sealed class SchemaOfUser : DbConnectionInterceptor
    {
        public override async Task ConnectionOpenedAsync(
            DbConnection connection, ConnectionEndEventData eventData, CancellationToken cancellationToken = default)
        {
            await using var command = connection.CreateCommand();
            command.CommandText =
                ((StoreContext)eventData.Context!).User is "north" ? "set search_path = north" : "set search_path = public";
            await command.ExecuteNonQueryAsync(cancellationToken);
        }
    }
}
