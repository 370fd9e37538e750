using System.Text.Json.Serialization;
using GridApi.EntityFrameworkCore;
using GridApi.Tests.Harness;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Library;

internal sealed class Post : TenantRow
{
    public string Title { get; set; } = "";

    public List<Topic> Topics { get; } = [];

    public List<Topic> Pinned { get; } = [];

    public List<Remark> Remarks { get; } = [];

    public List<Draft> Drafts { get; } = [];

    public List<Vote> Votes { get; set; } = [];

    public Cover Cover { get; set; } = new();
}

internal sealed class Topic : TenantRow
{
    public string Name { get; set; } = "";

    public int Weight { get; set; }

    public List<Post> Posts { get; } = [];
}

internal sealed class Pin
{
    public bool IsGone { get; set; }
}

internal sealed record Remark(string Text, int Stars, [property: JsonIgnore] string Sender = "");

internal sealed record Draft(string Text, Stage Stage);

internal sealed record Vote(int Points);

internal sealed record Picture(string File);

internal sealed class Cover
{
    public string Caption { get; set; } = "";

    public List<Picture> Pictures { get; } = [];
}

internal sealed class BlogContext(DbContextOptions<BlogContext> options, IHttpContextAccessor http) : DbContext(options)
{
    public string Tenant => http.HttpContext?.User.FindFirst("tenant")?.Value ?? "";

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Topic>().HasQueryFilter(topic => topic.Tenant == Tenant).Property(topic => topic.Id).ValueGeneratedNever();
        var posts = modelBuilder.Entity<Post>().HasQueryFilter(post => post.Tenant == Tenant);
        posts.HasMany(post => post.Topics).WithMany(topic => topic.Posts);
        posts.HasMany(post => post.Pinned).WithMany().UsingEntity<Pin>().HasQueryFilter(pin => !pin.IsGone);
        posts.OwnsMany(post => post.Remarks);
        posts.OwnsMany(post => post.Drafts).ToJson();
        posts.ComplexCollection(post => post.Votes).ToJson();
        posts.OwnsOne(post => post.Cover).ToJson().OwnsMany(cover => cover.Pictures);
    }
}

/// <summary>Tenant a has the posts 1 and 2, and b has 3. Links cross the tenants, and every text of b's is "theirs".</summary>
public sealed class ServedBlog : IAsyncLifetime
{
    public TestDatabase Database { get; private set; } = null!;

    public TestServer Server { get; private set; } = null!;

    public TestServer Ann => Server.WithToken("a:ann:boss");

    public async ValueTask InitializeAsync()
    {
        Database = await TestDatabase.CreateBareAsync();
        Server = await StartAsync(api => api
            .Aggregate("range", "max({column}) - min({column})", "integer", "integer")
            .Grid<Topic>("topics", grid => grid.Editable()
                .Field(it => it.Weight, field => field.RequireAuthorization("staff"))
                .Rollup("postCount", it => it.Posts, "count"))
            .Grid<Post>("posts", grid => grid.Editable()
                .Field(it => it.Drafts, field => field.RequireAuthorization("boss"))
                .Rollup("weight", it => it.Topics, "sum", topic => topic.Weight)
                .Rollup("pins", it => it.Pinned, "count", configure: field => field.Sortable(false))
                .Rollup("stars", it => it.Remarks, "range", remark => remark.Stars)));
        await using var scope = Server.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<BlogContext>();
        await Database.ExecuteAsync(db.Database.GenerateCreateScript());
        Topic TopicOf(int id, string tenant, string name, int weight) => new() { Id = id, Tenant = tenant, Name = name, Weight = weight };
        var (cats, dogs, theirs) = (TopicOf(1, "a", "cats", 1), TopicOf(2, "a", "dogs", 10), TopicOf(3, "b", "theirs", 100));
        db.AddRange(
            new Post
            {
                Id = 1,
                Tenant = "a",
                Topics = { cats, dogs, theirs },
                Pinned = { cats },
                Remarks = { new("good", 5, "x"), new("dull", 2) },
                Drafts = { new("first", Stage.Paid) },
                Votes = [new(3)],
                Cover = { Pictures = { new("cat.png") } },
            },
            new Post { Id = 2, Tenant = "a", Topics = { theirs }, Pinned = { dogs } },
            new Post
            {
                Id = 3,
                Tenant = "b",
                Topics = { cats, theirs },
                Remarks = { new("theirs", 1) },
                Drafts = { new("theirs", Stage.Paid) },
                Cover = { Pictures = { new("theirs") } },
            });
        await db.SaveChangesAsync();
        await Database.ExecuteAsync("""update "Pin" set "IsGone" = true where "PostId" = 2""");
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        await Database.DisposeAsync();
    }

    internal Task<TestServer> StartAsync(Action<GridApiBuilder<BlogContext>> grids) => TestHost.StartAsync(services =>
        services.AddDbContext<BlogContext>(options => options.UseNpgsql(Database.ConnectionString)).AddGridApi(grids));
}
