namespace GridApi.Core.Schema;

/// <summary>The text search configuration that full-text search uses for a column.</summary>
/// <param name="Config">The text search configuration, as SQL names it.</param>
internal sealed record TextSearch(string Config)
{
    /// <summary>Whether the column's index holds <c>coalesce(column, '')</c>, which a search must repeat to use it.</summary>
    public bool ReadsNullAsEmpty { get; init; }
}

/// <summary>A text search configuration, under its shortest name and with its schema.</summary>
internal sealed record TextSearchConfig(string Name, string QualifiedName, bool IsDefault);
