using System.Data;
using GridApi.Core.Errors;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Settings;
using GridApi.Postgres.Connections;
using GridApi.Postgres.Sql;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql;

namespace GridApi.AspNetCore.Store;

/// <summary>
/// Applies the pending migrations in one transaction, whose lock and search path end with it. So instances may start together, and
/// through a pooler. A store that is up to date needs no right to create anything.
/// </summary>
internal static class StoreMigrator
{
    public static async Task MigrateAsync(PrimarySource source, string schema, Hints hints, CancellationToken ct)
    {
        try
        {
            var connection = source.CreateConnection();
            await using var context = new StoreContext(connection, schema: null);
            await using var transaction = await context.Database.BeginTransactionAsync(IsolationLevel.ReadCommitted, ct);
            async Task<object?> RunAsync(string sql, params string[] values)
            {
                await using var command = new NpgsqlCommand(sql, connection);
                command.Parameters.AddRange(values.Select(value => new NpgsqlParameter { Value = value }).ToArray());
                return await command.ExecuteScalarAsync(ct);
            }

            var quoted = SqlNames.Quote(schema);
            await RunAsync("SELECT set_config('search_path', $1, true) FROM pg_advisory_xact_lock(hashtext($2))", quoted, schema);
            if (await RunAsync("SELECT 1 FROM pg_namespace WHERE nspname::text = $1", schema) is null)
            {
                await RunAsync($"CREATE SCHEMA {quoted}");
            }

            const string FindTable = "SELECT 1 FROM pg_tables WHERE schemaname::text = $1 AND tablename::text = $2";
            if (await RunAsync(FindTable, schema, StoreSettings.HistoryTable) is null)
            {
                await RunAsync(context.GetService<IHistoryRepository>().GetCreateScript());
            }

            if ((await context.Database.GetPendingMigrationsAsync(ct)).FirstOrDefault() is { } pending)
            {
                var last = context.Database.GetMigrations().TakeWhile(name => name != pending).LastOrDefault(Migration.InitialDatabase);
                await RunAsync(context.GetService<IMigrator>().GenerateScript(last, null, MigrationsSqlGenerationOptions.NoTransactions));
            }

            await transaction.CommitAsync(ct);
        }
        catch (Exception failure) when (FilterStore.CauseOf(failure) is { } cause)
        {
            var reason = ((cause as PostgresException)?.MessageText ?? cause.Message).TrimEnd('.');
            throw new SetupException(hints.UnpreparedStore($"Cannot prepare the schema {SqlNames.Quote(schema)}: {reason}."), failure);
        }
    }
}
