using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>Connections outside the grids' pool, to the host that takes writes.</summary>
internal sealed class PrimarySource : IAsyncDisposable
{
    private readonly Func<NpgsqlConnection> create;
    private readonly NpgsqlDataSource? ownSource;

    private PrimarySource(Func<NpgsqlConnection> create, NpgsqlDataSource? ownSource)
    {
        this.create = create;
        this.ownSource = ownSource;
    }

    /// <summary>For a connection from GridApi's own settings.</summary>
    public static PrimarySource FromSettings(string connection, Action<NpgsqlConnectionStringBuilder> configure)
    {
        var source = ConnectionStrings.Parse(connection).CreateSource(settings => Adjust(settings, configure));
        return source is NpgsqlMultiHostDataSource hosts
            ? new(() => hosts.CreateConnection(TargetSessionAttributes.Primary), source)
            : new(source.CreateConnection, source);
    }

    /// <summary>For copies of an application's connection, which keep its password and certificates.</summary>
    public static PrimarySource CopiesOf(NpgsqlConnection original, Action<NpgsqlConnectionStringBuilder> configure)
    {
        // The string is parsed by Npgsql's rules and not libpq's, or the copy could reach another database.
        var copy = new NpgsqlConnectionStringBuilder(original.ConnectionString) { Password = null };
        Adjust(copy, configure);
        ClientEncoding.Force(copy);
        copy.TargetSessionAttributes = copy.Host?.Contains(',', StringComparison.Ordinal) is true ? "primary" : null;
        return new(() => original.CloneWith(copy.ConnectionString), ownSource: null);
    }

    public NpgsqlConnection CreateConnection() => create();

    public ValueTask DisposeAsync() => ownSource?.DisposeAsync() ?? default;

    private static void Adjust(NpgsqlConnectionStringBuilder settings, Action<NpgsqlConnectionStringBuilder> configure)
    {
        settings.Remove("Target Session Attributes");
        settings.NoResetOnClose = true;
        settings.MaxAutoPrepare = 0;
        settings.MinPoolSize = 0;

        // By default Npgsql would treat a promoted standby as a standby for another ten seconds.
        settings.HostRecheckSeconds = Math.Min(settings.HostRecheckSeconds, 1);
        configure(settings);
    }
}
