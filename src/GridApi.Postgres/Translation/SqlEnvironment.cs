using GridApi.Core.Schema;

namespace GridApi.Postgres.Translation;

/// <summary>What a request's SQL depends on besides its query.</summary>
/// <param name="Text">How the database compares text.</param>
/// <param name="RowQueries">The source of an application's SQL for this request, where GridApi runs as a library.</param>
internal sealed record SqlEnvironment(TextSupport Text, IRowQueries? RowQueries = null)
{
    /// <summary>
    /// A subquery in brackets that is read in place of the grid's table, with the same columns. It has no computed fields.
    /// </summary>
    public string? StandIn { get; init; }

    /// <summary>The application's SQL that stands in for the table, or null for a table that is read by its name.</summary>
    public RowQuerySql? QuerySqlOf(Table table) => table.Query is { } query ? RowQueries!.SqlOf(query) : null;

    /// <summary>Whether the table gives the same rows until something is written.</summary>
    public bool ChangesOnlyByWrites(Table table) => QuerySqlOf(table)?.ChangesOnlyByWrites ?? table.ChangesOnlyByWrites;
}
