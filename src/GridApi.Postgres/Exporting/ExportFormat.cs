using GridApi.Postgres.Exporting.Formats;

namespace GridApi.Postgres.Exporting;

/// <summary>A kind of file. Its name is the request's <c>format</c>, and the file's extension.</summary>
internal sealed record ExportFormat(string Name, string MediaType, Func<ExportRow, ExportWriter> CreateWriter)
{
    /// <summary>The first is the default.</summary>
    public static IReadOnlyList<ExportFormat> All { get; } =
        [CsvWriter.Format, XlsxWriter.Format, FeatureWriter.Format, NdjsonWriter.Format];

    public bool NeedsGeometry { get; init; }

    /// <summary>Whether labels go in <c>_labels</c>, as in a window, instead of in columns of their own.</summary>
    public bool NestsLabels { get; init; }
}
