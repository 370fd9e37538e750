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
        context = context.As(null);
        var catalog = await database.RunAsync(Timeout, session => ReadAsync(session, settings), context);
        catalog = settings.Auth?.Database is null
            ? await database.RunAsync(Timeout, session => WriteInfoReader.AddAsync(catalog, settings, session), context)
            : await RoleReader.AddWriteInfoAsync(catalog, settings, database, Timeout, context);
        var isDirect = await database.RunAsync(Timeout, IsDirectAsync, context);

        var isReload = database.Text is not null;
        database.Text = TextSupport.Of(catalog);
        await database.Connections.ResetStatementsAsync(isDirect, isReload);
        return catalog;
    }

    public static Task<string> ReadFingerprintAsync(Database database, ApiSettings settings, QueryContext context) =>
        database.RunAsync(Timeout, session => ReadFingerprintAsync(session, settings), context.As(null));

    private static async Task<string> ReadFingerprintAsync(Session session, ApiSettings settings) =>
        await CatalogFingerprint.ReadAsync(session) + await RoleReader.ReadFingerprintAsync(settings.Auth?.Database, session);

    private static async Task<Catalog> ReadAsync(Session session, ApiSettings settings)
    {
        SupportedVersions.Require(session.Connection.PostgreSqlVersion);

        // Taken first, so that a change during the reading shows at the next check.
        var fingerprint = await ReadFingerprintAsync(session, settings);
        var roles = settings.Auth?.Database;
        var catalog = await CatalogReader.ReadAsync(session.Connection, session.SearchPath, identity: null, session.Cancellation);
        catalog = catalog with
        {
            // No later check can produce this fingerprint, so the next one reads the catalog again.
            Fingerprint = catalog.IsIncomplete ? $"{fingerprint} incomplete" : fingerprint,
            ServedSchemas = settings.Discovery.SchemasIn(catalog),
            Bypasses = await BypassReader.ReadAsync(roles, session),
        };
        return roles is null
            ? await ExpressionReader.AddAsync(catalog, settings, session)
            : await RoleReader.AddTablesAsync(catalog, settings, roles, session);
    }

    // Whether the connection bypasses any pooler. A pooler gives its client a made-up process id, which differs from the backend's.
    private static async Task<bool> IsDirectAsync(Session session) =>
        await session.ScalarAsync<int>(new("SELECT pg_backend_pid()")) == session.Connection.ProcessID;
}
