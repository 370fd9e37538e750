using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Connections outside the grids' pool, to the host that takes writes.</summary>
internal sealed class PrimarySource : IAsyncDisposable
{
    private readonly NpgsqlDataSource? source;
    private readonly Func<NpgsqlConnection>? borrow;

    public PrimarySource(string connection, Action<NpgsqlConnectionStringBuilder> configure, IConnectionLender? lender = null)
    {
        if (lender is null)
        {
            source = ConnectionStrings.Parse(connection).CreateSource(Adjust);
            return;
        }

        // An application's connection means what it means to Npgsql, or its copy could reach another database.
        var copy = new NpgsqlConnectionStringBuilder(connection);
        Adjust(copy);
        ClientEncoding.Force(copy);
        copy.TargetSessionAttributes = copy.Host?.Contains(',', StringComparison.Ordinal) is true ? "primary" : null;
        borrow = () => lender.ConnectWith(copy.ConnectionString);

        void Adjust(NpgsqlConnectionStringBuilder settings)
        {
            settings.Remove("Target Session Attributes");
            settings.NoResetOnClose = true;
            settings.MaxAutoPrepare = 0;
            settings.MinPoolSize = 0;

            // Npgsql would go on taking a promoted standby for a standby for ten seconds.
            settings.HostRecheckSeconds = Math.Min(settings.HostRecheckSeconds, 1);
            configure(settings);
        }
    }

    public NpgsqlConnection CreateConnection() => source is NpgsqlMultiHostDataSource hosts
        ? hosts.CreateConnection(TargetSessionAttributes.Primary)
        : source?.CreateConnection() ?? borrow!();

    public ValueTask DisposeAsync() => source?.DisposeAsync() ?? default;
}
