using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Connections outside the grids' pool, to the host that takes writes.</summary>
internal sealed class PrimarySource : IAsyncDisposable
{
    private readonly NpgsqlDataSource? source;
    private readonly Func<NpgsqlConnection>? borrow;

    public PrimarySource(string connection, Action<NpgsqlConnectionStringBuilder> configure, IConnectionLender? lender = null)
    {
        var settings = ConnectionStrings.Parse(connection);
        settings.Remove("Target Session Attributes");
        (settings.NoResetOnClose, settings.MaxAutoPrepare, settings.MinPoolSize) = (true, 0, 0);

        // Npgsql would go on taking a promoted standby for a standby for ten seconds.
        settings.HostRecheckSeconds = Math.Min(settings.HostRecheckSeconds, 1);
        configure(settings);
        if (lender is not null)
        {
            settings.TargetSessionAttributes = settings.Host?.Contains(',', StringComparison.Ordinal) is true ? "primary" : null;
            borrow = () => lender.ConnectWith(settings.ConnectionString);
            return;
        }

        source = new NpgsqlDataSourceBuilder(settings.ConnectionString)
            .ConfigureTypeLoading(types => types.EnableTypeLoading(false))
            .Build();
    }

    public NpgsqlConnection CreateConnection() => source is NpgsqlMultiHostDataSource hosts
        ? hosts.CreateConnection(TargetSessionAttributes.Primary)
        : source?.CreateConnection() ?? borrow!();

    public ValueTask DisposeAsync() => source?.DisposeAsync() ?? default;
}
