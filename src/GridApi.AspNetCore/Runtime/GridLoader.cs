using GridApi.Core.Access;
using GridApi.Core.Errors;
using GridApi.Core.Schema;
using GridApi.Core.Settings;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Introspection;

namespace GridApi.AspNetCore.Runtime;

/// <summary>Loads the served grids from the database's catalog. Every failure is a <see cref="SetupException"/>.</summary>
internal static class GridLoader
{
    public static Task<ServedGrids> LoadAsync(Database database, ApiSettings settings, CancellationToken ct) =>
        SettingsAudit.LoadAsync(settings, async candidate =>
        {
            var catalog = await ReadCatalogAsync(database, candidate, ct);
            candidate.Discovery.RequireSchemas(catalog);
            return new ServedGrids(catalog, GridDiscovery.Expand(catalog, candidate));
        });

    /// <summary>Loads the grids, or returns null if the database is down or still starting.</summary>
    public static async Task<ServedGrids?> LoadIfUpAsync(Database database, ApiSettings settings, CancellationToken ct)
    {
        try
        {
            return await LoadAsync(database, settings, ct);
        }
        catch (SetupException error) when (FailureClassifier.IsOutage(error))
        {
            return null;
        }
    }

    /// <summary>
    /// Loads the grids for a running server after a schema change. Each round removes one setting that no longer matches the database
    /// and tries again. A grid is closed if it cannot safely be served without that setting.
    /// </summary>
    public static async Task<ServedGrids> LoadAfterSchemaChangeAsync(Database database, ApiSettings settings, CancellationToken ct)
    {
        var closed = new Dictionary<string, string>();
        var degraded = new List<(string Grid, string Cause)>();
        SettingsFallback? fallback = null;
        while (true)
        {
            try
            {
                var catalog = await CatalogLoader.LoadAsync(database, settings, new(ct));
                return new(catalog, GridDiscovery.Expand(catalog, settings))
                {
                    Closed = closed,
                    Degraded = degraded.FindAll(entry => !closed.ContainsKey(entry.Grid)),
                };
            }
            catch (SetupException error) when (settings.Grids is { Count: > 0 } openGrids)
            {
                var path = (error.InnerException as RequestException)?.Errors.ElementAtOrDefault(0)?.Path ?? "";
                var named = openGrids.Where(grid => SettingsFallback.IsUnder(path, grid.Path)).ToList();
                fallback ??= new(await CatalogLoader.LoadAsync(database, settings with { Grids = [] }, new(ct)), settings);
                if (named is [var only] && fallback.Without(path, only) is { } reducedGrid)
                {
                    degraded.Add((only.Name, error.Message));
                    settings = SettingsFallback.Replace(settings, reducedGrid);
                    continue;
                }

                // An error that names no grid could be in any of them, so all are closed.
                foreach (var grid in named.Count > 0 ? named : openGrids)
                {
                    closed[grid.Name] = error.Message;
                }

                settings = settings with { Grids = [.. openGrids.Where(grid => !closed.ContainsKey(grid.Name))] };
            }
        }
    }

    public static async Task<Catalog> ReadCatalogAsync(Database database, ApiSettings settings, CancellationToken ct)
    {
        try
        {
            return await CatalogLoader.LoadAsync(database, settings, new(ct));
        }
        catch (RequestException failure)
        {
            var cause = (failure.InnerException ?? failure).Message.ReplaceLineEndings(" ").TrimEnd('.');
            throw new SetupException($"Cannot read the database: {cause}. Check the connection, and that PostgreSQL is running.", failure);
        }
    }
}
