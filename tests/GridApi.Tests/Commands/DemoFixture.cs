using GridApi.Server.Demo;
using GridApi.Tests.Harness;

namespace GridApi.Tests.Commands;

/// <summary>The demo, loaded and served once for every class marked <c>[Collection(nameof(DemoFixture))]</c>. Only read from it.</summary>
public sealed class DemoFixture() : ServedDatabase("", DemoFiles.Settings())
{
    public HttpClient Http => Server.Http;

    protected override async Task<TestDatabase> CreateAsync(string schema)
    {
        // As in the demo's private cluster.
        var database = await TestDatabase.CreateBareAsync(schema, TestDatabase.CLocale);
        await DemoLoader.EnsureLoadedAsync(database.ConnectionString, TextWriter.Null, CancellationToken.None);
        return database;
    }
}

[CollectionDefinition(nameof(DemoFixture))]
public sealed class DemoFixtureUsers : ICollectionFixture<DemoFixture>;
