using GridApi.Tests.Harness;

namespace GridApi.Tests.Areas;

/// <summary>One empty database for a class of tests, which take turns to fill it.</summary>
public sealed class SpatialDatabase : IAsyncLifetime
{
    public TestDatabase Database { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Database = await TestDatabase.CreateAsync();

    public ValueTask DisposeAsync() => Database.DisposeAsync();

    internal Task<ShapeTable> FillAsync(string columnType, string rows) => ShapeTable.CreateAsync(Database, columnType, rows);
}
