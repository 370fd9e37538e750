using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Translation;

namespace GridApi.Postgres.Introspection;

/// <summary>Reads a database's catalog, and makes the database ready to run statements that are written for it.</summary>
internal static class CatalogLoader
{
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    public static async Task<Catalog> LoadAsync(Database database, ApiSettings settings, QueryContext context)
    {
        var catalog = await database.RunAsync(Timeout, session => ReadAsync(session, settings), context);
        catalog = await database.RunAsync(Timeout, session => WriteInfoReader.AddAsync(catalog, settings, session), context);
        var isDirect = await database.RunAsync(Timeout, IsDirectAsync, context);

        var isReload = database.Text is not null;
        database.Text = TextSupport.Of(catalog);
        await database.Connections.ResetStatementsAsync(isDirect, isReload);
        return catalog;
    }

    public static Task<string> ReadFingerprintAsync(Database database, QueryContext context) =>
        database.RunAsync(Timeout, CatalogFingerprint.ReadAsync, context);

    private static async Task<Catalog> ReadAsync(Session session, ApiSettings settings)
    {
        SupportedVersions.Require(session.Connection.PostgreSqlVersion);

        // Taken first, so that a change during the reading shows at the next check.
        var fingerprint = await CatalogFingerprint.ReadAsync(session);
        var catalog = await CatalogReader.ReadAsync(session.Connection, session.SearchPath, session.Cancellation);
        catalog = catalog with { Fingerprint = fingerprint };
        return await ExpressionReader.AddAsync(catalog, settings, session.Connection, session.SearchPath, session.Cancellation);
    }

    // Whether the connection bypasses any pooler. A pooler gives its client a made-up process id, which differs from the backend's.
    private static async Task<bool> IsDirectAsync(Session session) =>
        await session.ScalarAsync<int>(new("SELECT pg_backend_pid()")) == session.Connection.ProcessID;
}
