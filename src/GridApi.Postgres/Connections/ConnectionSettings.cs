using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>
/// A parsed connection, with every parameter applied, rejected or listed as ignored. Npgsql's connection string cannot express all of
/// them, so GridApi opens each of its own connections through <see cref="CreateSource"/>.
/// </summary>
internal sealed class ConnectionSettings
{
    private static readonly string[] Unsupported =
        ["sslkeylogfile", "scram_client_key", "scram_server_key", "oauth_issuer", "oauth_client_id", "oauth_client_secret", "oauth_scope"];

    private readonly TlsPolicy tls;
    private readonly TcpOptions tcp;

    public ConnectionSettings(ConnectionParameters parameters, LibpqEnvironment environment)
    {
        Builder = parameters.Builder;
        var hostNames = HostAddresses.Apply(parameters);
        RejectUnsupported(parameters);
        tls = new(parameters, environment, hostNames);
        tcp = new(parameters);
        Builder.ApplicationName ??= parameters["fallback_application_name"];
        if (parameters["schema"] is { } schema)
        {
            SearchPath = new(schema, isName: true);
        }
        else if (Builder.SearchPath is { Length: > 0 } path)
        {
            SearchPath = new(path, isName: false);
        }

        Builder.SearchPath = null;
        NoteIgnored(parameters);
        Ignored = parameters.Ignored;

        // Npgsql rejects this with a single host, where there is nothing to choose between.
        if (!Builder.Host!.Contains(','))
        {
            Builder.Remove("Target Session Attributes");
        }
    }

    /// <summary>The part that Npgsql has settings for. A pool adjusts it before it creates its source.</summary>
    public NpgsqlConnectionStringBuilder Builder { get; }

    /// <summary>The search path that the connection asks for, or null to keep the role's default.</summary>
    public SearchPath? SearchPath { get; }

    /// <summary>The names of the parameters that have no effect. No parameter about security is ever ignored.</summary>
    public IReadOnlyList<string> Ignored { get; }

    /// <summary>A line for the log that names what is ignored, or null where nothing is.</summary>
    public string? Warning => Ignored.Count == 0 ? null : $"These connection parameters are ignored: {string.Join(", ", Ignored)}.";

    /// <summary>Creates a connection pool. <c>adjust</c> may change the settings for this pool alone.</summary>
    /// <param name="adjust">Changes this pool's copy of <see cref="Builder"/>.</param>
    /// <param name="loadsTypes">Whether Npgsql reads the database's types. It needs none for cells that are read as bytes.</param>
    public NpgsqlDataSource CreateSource(Action<NpgsqlConnectionStringBuilder>? adjust = null, bool loadsTypes = false)
    {
        var source = new NpgsqlDataSourceBuilder(Builder.ConnectionString);
        adjust?.Invoke(source.ConnectionStringBuilder);
        ClientEncoding.Force(source.ConnectionStringBuilder);
        tls.Apply(source);
        if (SearchPath is not null || tcp.NeedsSocket)
        {
            source.UsePhysicalConnectionInitializer(Initialize, InitializeAsync);
        }

        return source.ConfigureTypeLoading(types => types.EnableTypeLoading(loadsTypes)).Build();
    }

    private static void RejectUnsupported(ConnectionParameters parameters)
    {
        if (Unsupported.FirstOrDefault(parameters.Has) is { } name)
        {
            throw parameters.Error(name, "is not supported. Remove it.");
        }

        // As in libpq, requirepeer applies only to a Unix socket.
        if (parameters.Has("requirepeer") && parameters.Builder.Host!.Split(',').Any(HostAddresses.IsSocket))
        {
            throw parameters.Error("requirepeer", "cannot be honoured. Remove it, or connect over TCP with sslmode=verify-full.");
        }

        parameters.Choice("gssdelegation", "0");
        parameters.Choice("replication", "0", "false", "off", "no");
        parameters.Choice("min_protocol_version", "3.0");
        parameters.Choice("max_protocol_version", "3.0", "3.2", "latest");
        parameters.Choice("sslcompression", "0", "1");
        if (OperatingSystem.IsWindows())
        {
            parameters.Choice("gsslib", "sspi");
        }
    }

    private static void NoteIgnored(ConnectionParameters parameters)
    {
        var builder = parameters.Builder;
        if (parameters["sslcompression"] == "1")
        {
            parameters.Ignore("sslcompression");
        }

        if (!ClientEncoding.IsUtf8(builder.ClientEncoding ?? builder.Encoding))
        {
            parameters.Ignored.Add("client_encoding");
        }

        if (builder.TargetSessionAttributes is not (null or "any"))
        {
            parameters.Ignored.Add("target_session_attrs");
        }

        if (builder.LoadBalanceHosts)
        {
            parameters.Ignored.Add("load_balance_hosts");
        }
    }

    private void Initialize(NpgsqlConnection connection)
    {
        tcp.Apply(connection);
        using var command = SearchPath?.ForSession(connection);
        command?.ExecuteNonQuery();
    }

    private async Task InitializeAsync(NpgsqlConnection connection)
    {
        tcp.Apply(connection);
        await using var command = SearchPath?.ForSession(connection);
        await (command?.ExecuteNonQueryAsync() ?? Task.CompletedTask);
    }
}
