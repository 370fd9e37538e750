using System.Data;
using GridApi.Postgres.Execution;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace GridApi.EntityFrameworkCore.Querying;

/// <summary>The connection of an application's context, opened by EF Core so that its interceptors run.</summary>
internal sealed class ContextConnectionLease(DbContext context) : ConnectionLease(AppConnections.ConnectionOf(context))
{
    private bool hasOpened;

    public override bool IsInAppTransaction => true;

    public override async Task OpenAsync(CancellationToken ct)
    {
        await context.Database.OpenConnectionAsync(ct);
        hasOpened = true;
    }

    // The application may hold the connection open, or use it as it closes, so closing it cannot be relied on to roll back.
    public override async ValueTask ReturnAsync(bool hasTransaction)
    {
        try
        {
            if (hasTransaction && Connection.State is ConnectionState.Open)
            {
                await using var rollback = new NpgsqlCommand("ROLLBACK", Connection);
                await rollback.ExecuteNonQueryAsync();
            }
        }
        finally
        {
            if (hasOpened)
            {
                await context.Database.CloseConnectionAsync();
            }
        }
    }
}
