using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;

namespace GridApi.AspNetCore.Registration;

/// <summary>Reads the database at the start. Every failure is a <see cref="SetupException"/>.</summary>
internal static class GridLoader
{
    public static async Task<ServedGrids> LoadAsync(Database database, ApiSettings settings, CancellationToken ct) =>
        new(await ReadCatalogAsync(database, settings, ct), settings);

    public static async Task<Catalog> ReadCatalogAsync(Database database, ApiSettings settings, CancellationToken ct)
    {
        try
        {
            return await database.ReadCatalogAsync(settings, ct);
        }
        catch (RequestException failure)
        {
            var cause = (failure.InnerException ?? failure).Message.ReplaceLineEndings(" ").TrimEnd('.');
            throw new SetupException($"Cannot read the database: {cause}. Check the connection, and that PostgreSQL is running.", failure);
        }
    }
}
