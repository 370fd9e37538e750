using FluentValidation;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Harness;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

/// <summary>An application with the tenants a and b. Every text of b's has the word "theirs".</summary>
public sealed class ServedStore : IAsyncLifetime
{
    private const string Rows = """
        insert into buyers values (1, 'Ann', 'a'), (2, 'Bob', 'a'), (3, 'theirs', 'b');
        insert into purchases ("Id", "Tenant", "Title", "Total", "Cost", "Stage", "BuyerId", "IsDeleted", "Revision") values
            (1, 'a', 'desk', 100, 60, 1, 1, false, 0), (2, 'a', 'lamp', 20, 5, 0, 3, false, 0), (3, 'a', 'gone', 7, 1, 0, 2, true, 0),
            (4, 'b', 'theirs', 9000, 1, 2, 2, false, 0);
        alter table purchases alter "Id" restart with 100;
        """;

    public TestDatabase Database { get; private set; } = null!;

    public TestServer Server { get; private set; } = null!;

    public TestServer Ann => Server.WithToken("a:ann:boss");

    public async ValueTask InitializeAsync()
    {
        Database = await TestDatabase.CreateBareAsync();
        Server = await TestHost.StartAsync(services => Add(services, Database, AddGrids));
        await FillAsync(Server, Database);
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await Database.DisposeAsync();
    }

    internal static void Add(IServiceCollection services, TestDatabase database, Action<GridApiBuilder<StoreContext>> grids) => services
        .AddDbContext<StoreContext>(options => options
            .UseNpgsql(database.ConnectionString, npgsql => npgsql.EnableRetryOnFailure()).AddInterceptors(new Auditor()))
        .AddScoped<IValidator<Purchase>, PurchaseValidator>()
        .AddGridApi(grids);

    internal static async Task FillAsync(TestServer server, TestDatabase database)
    {
        await using var scope = server.Services.CreateAsyncScope();
        await database.ExecuteAsync(scope.ServiceProvider.GetRequiredService<StoreContext>().Database.GenerateCreateScript() + Rows);
    }

    private static void AddGrids(GridApiBuilder<StoreContext> api) => api
        .RequireAuthorization()
        .SaveFilters(tenant: http => http.User.FindFirst("tenant")?.Value)
        .Grid<Buyer>("buyers", grid => grid.RequireAuthorization("staff"))
        .Grid<Purchase>("purchases", grid => grid
            .Editable("staff")
            .Field(it => it.Cost, field => field.RequireAuthorization("boss"))
            .Field(it => it.Stage, field => field.Editable("boss")))
        .Grid("sales", db => db.Purchases.Select(it => new Sale(it.Id, it.Title, it.Stage, it.Buyer!.Name, it.Total - it.Cost, "@ef")))
        .Grid("names", db => db.Purchases.Select(it => new { Name = it.Title }).Concat(db.Buyers.Select(it => new { it.Name })))
        .Grid("stages", db => db.Purchases.GroupBy(it => it.Stage).Select(all => new { Stage = all.Key, Sum = all.Sum(it => it.Total) }))
        .Grid("timed", db => db.Purchases.Where(it => it.Total < DateTime.UtcNow.Year));
}
