using System.Net;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library.Domain;

[CollectionDefinition(nameof(ServedDomain))]
public sealed class DomainTests : ICollectionFixture<ServedDomain>;

/// <summary>An application whose entities guard their own values. Tests edit it only in dry runs.</summary>
public sealed class ServedDomain : IAsyncLifetime
{
    public const string Secret = "s3cret";

    private TestDatabase database = null!;

    public TestServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        database = await TestDatabase.CreateBareAsync("create extension ltree; create extension unaccent");
        Server = await StartAsync(api => api
            .RefuseOn<DomainException>()
            .Grid<Basket>("baskets")
            .Grid<Line>("lines", grid => grid.Editable().Field(it => EF.Property<int>(it, "BasketId"), field => field.Label("Basket")))
            .Grid<Review>("reviews", grid => grid.Editable())
            .Grid<Login>("logins", grid => grid.Editable())
            .Grid<Cart>("carts", grid => grid.Editable())
            .Grid<Product>("products", grid => grid.Editable().Field(it => it.Cents, field => field.AsStored()))
            .Grid<Account>("accounts")
            .Grid<IdentityUser>("users", grid => grid.Editable())
            .Grid<IdentityUserToken<string>>("tokens"));
        await using var scope = Server.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<DomainContext>();
        await database.ExecuteAsync(db.Database.GenerateCreateScript());
        foreach (var row in Rows())
        {
            db.Add(row);
            await db.SaveChangesAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await database.DisposeAsync();
    }

    /// <summary>Inserts into "grid", or changes "grid/key", as a dry run.</summary>
    public Task<Reply> EditAsync(string target, string cells, TestServer? server = null) => (server ?? Server).SendAsync(
        target.Contains('/', StringComparison.Ordinal) ? HttpMethod.Patch : HttpMethod.Post,
        TestServer.PathOf(target.Split('/')[0], string.Join('/', ["rows", .. target.Split('/')[1..]])) + "?dryRun=true",
        EditTests.Body(cells));

    internal Task<TestServer> StartAsync(Action<GridApiBuilder<DomainContext>> grids, Action<IServiceCollection>? more = null) =>
        TestHost.StartAsync(services =>
        {
            more?.Invoke(services);
            services.AddDbContext<DomainContext>(options => options.UseNpgsql(database.ConnectionString)).AddGridApi(grids);
        });

    private static object[] Rows() =>
    [
        new Basket { Lines = [new(2, "one"), new(3, "two")] },
        new Review { Email = "a@example.com", Stars = 3, IsPublic = true },
        new Review
        {
            Email = "b@example.com",
            Stars = 4,
            IsPublic = false,
            Phone = new() { Country = "ie", Number = "555" },
            Tip = new(1, "EUR"),
        },
        new Product { Price = new(10), Title = Title.From("Zebra"), Tier = Tier.Gold, Code = "apple", Cents = 2, Path = "a.b1" },
        new Product { Price = new(2.5m), Title = Title.From("Mango"), Code = "crème", Cents = 1, Ip = IPAddress.Parse("192.0.2.1") },
        new Account { Name = "ann", Password = Secret, Ignored = Secret, WriteOnly = Secret, Card = Secret, Converted = new() },
        new IdentityUser("ann") { Id = "ann", PasswordHash = Secret, SecurityStamp = Secret },
        new IdentityUserToken<string> { UserId = "ann", LoginProvider = "own", Name = "key", Value = Secret },
    ];
}
