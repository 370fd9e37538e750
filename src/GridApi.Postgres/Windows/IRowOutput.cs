using System.Text.Json;
using Npgsql;

namespace GridApi.Postgres.Windows;

/// <summary>Where rows are written.</summary>
internal interface IRowOutput
{
    Utf8JsonWriter Json { get; }

    /// <summary>Called before the first row.</summary>
    void NameStrategy(string name);

    /// <summary>Takes the reader's current row of a window.</summary>
    void WriteRow(NpgsqlDataReader reader, RowWriter writer) => writer.Write(reader, Json);

    /// <summary>Called after each row, so that a large window need not be held in memory.</summary>
    ValueTask FlushIfFullAsync(CancellationToken ct);
}
