using Microsoft.Extensions.DependencyInjection;

namespace GridApi.Tests.Harness;

/// <summary>The base of a class fixture: a database made by some SQL, and a server on it.</summary>
public abstract class ServedDatabase(string sql, string? settings = null) : IAsyncLifetime
{
    public TestDatabase Database { get; private set; } = null!;

    public TestServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Database = await CreateAsync(sql);
        Server = await TestServer.StartAsync(Database, settings, Configure);
        Adjust(Server.Services);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        if (Server is not null)
            await Server.DisposeAsync();
        if (Database is not null)
            await Database.DisposeAsync();
    }

    protected virtual Task<TestDatabase> CreateAsync(string schema) => TestDatabase.CreateAsync(schema);

    protected virtual void Configure(IServiceCollection services)
    {
    }

    /// <summary>Changes the running server before any test uses it.</summary>
    protected virtual void Adjust(IServiceProvider services)
    {
    }
}
