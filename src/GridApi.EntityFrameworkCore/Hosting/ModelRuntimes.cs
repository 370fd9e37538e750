using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using GridApi.AspNetCore.Store;
using GridApi.Core.Errors;
using GridApi.EntityFrameworkCore.Building;
using GridApi.EntityFrameworkCore.Querying;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Hosting;

/// <summary>Finds the runtime of a context's database, and loads it at the first request. A load that fails is tried again.</summary>
internal sealed class ModelRuntimes(IServiceProvider services) : IAsyncDisposable, IDisposable
{
    private const string RoleAndPathSql = "SELECT concat_ws(' ', current_user, current_schemas(false))";

    // A pool gives the same string object every time, which is then parsed only once.
    private static readonly ConditionalWeakTable<string, string> DatabaseByConnectionString = [];

    private readonly ConcurrentDictionary<RuntimeKey, Slot> slots = new();
    private readonly ConcurrentDictionary<string, RuntimeKey> firstOnPool = new();

    public async ValueTask<ModelRuntime> FindAsync(ApiDefinition api, QueryContext request)
    {
        var context = AppContextScope.Of(request).Context;
        var ct = request.Cancellation;
        var key = new RuntimeKey(api, context.Model, await DatabaseOfAsync(context, ct));
        var slot = slots.GetOrAdd(key, _ => new(new(1)));
        if (slot.Runtime is { } loaded)
        {
            return loaded;
        }

        await slot.Loading.WaitAsync(ct);
        try
        {
            // An interceptor may reset a session. Runtimes that share a pool would each fill its connections with statements.
            var mayPrepare = !IsIntercepted(context) && firstOnPool.GetOrAdd(key.Database, key) == key;
            return slot.Runtime ??= await ModelRuntime.LoadAsync(api, services, mayPrepare, request);
        }
        finally
        {
            slot.Loading.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var key in slots.Keys)
        {
            if (slots.TryRemove(key, out var slot) && slot.Runtime is { } runtime)
            {
                await runtime.DisposeAsync();
            }
        }
    }

    // A container that is disposed synchronously throws for a service that is only IAsyncDisposable.
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    private static bool IsIntercepted(DbContext context) =>
        context.GetService<IInterceptors>().Aggregate<IDbConnectionInterceptor>() is not null;

    // An interceptor may choose the database, the role or the search path as the connection opens.
    private static async ValueTask<string> DatabaseOfAsync(DbContext context, CancellationToken ct)
    {
        var connection = AppConnections.ConnectionOf(context);
        if (!IsIntercepted(context))
        {
            return DatabaseOf(connection, null);
        }

        try
        {
            await context.Database.OpenConnectionAsync(ct);
            try
            {
                await using var command = new NpgsqlCommand(RoleAndPathSql, connection);
                return DatabaseOf(connection, await command.ExecuteScalarAsync(ct));
            }
            finally
            {
                await context.Database.CloseConnectionAsync();
            }
        }
        catch (Exception failure) when (FilterStore.CauseOf(failure) is { } cause)
        {
            throw new RequestException(ErrorCode.DatabaseUnavailable, "The database is not available. Try again shortly.", cause);
        }
    }

    private static string DatabaseOf(NpgsqlConnection connection, object? roleAndPath)
    {
        var database = DatabaseByConnectionString.GetValue(connection.ConnectionString, text =>
        {
            var settings = new NpgsqlConnectionStringBuilder(text);
            return string.Join(
                '\0', settings.Host, settings.Port, settings.Database, settings.Username, settings.SearchPath, settings.Options);
        });
        return roleAndPath is null ? database : $"{database}\0{roleAndPath}";
    }

    private sealed record RuntimeKey(ApiDefinition Api, IModel Model, string Database);

    private sealed record Slot(SemaphoreSlim Loading)
    {
        public ModelRuntime? Runtime { get; set; }
    }
}
