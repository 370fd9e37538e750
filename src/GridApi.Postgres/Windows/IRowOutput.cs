using System.Text.Json;

namespace GridApi.Postgres.Windows;

/// <summary>Where rows are written.</summary>
internal interface IRowOutput
{
    Utf8JsonWriter Json { get; }

    /// <summary>Called before the first row.</summary>
    void NameStrategy(string name);

    /// <summary>Called after each row, so that a large window need not be held in memory.</summary>
    ValueTask FlushIfFullAsync(CancellationToken ct);
}
