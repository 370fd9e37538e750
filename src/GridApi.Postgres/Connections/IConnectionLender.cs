using Npgsql;

namespace GridApi.Postgres.Connections;

/// <summary>An application that has its own connections, with their passwords, certificates and interceptors.</summary>
internal interface IConnectionLender
{
    /// <summary>Without a password.</summary>
    string ConnectionString { get; }

    /// <summary>Whether statements may be left prepared on its connections.</summary>
    bool MayPrepare { get; }

    IConnectionLoan Lend(bool writes);

    /// <summary>A connection with other settings, and the application's credentials.</summary>
    NpgsqlConnection ConnectWith(string connectionString);
}

internal interface IConnectionLoan
{
    NpgsqlConnection Connection { get; }

    Task OpenAsync(CancellationToken ct);

    /// <summary>Ends the transaction that the borrower began, if any.</summary>
    ValueTask ReturnAsync(bool hasBegun);
}
