using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Postgres.Exporting.Formats;

namespace GridApi.Postgres.Importing.Files;

/// <summary>A kind of file that can be imported. The first of its media types is the standard one.</summary>
internal sealed record ImportFormat(IReadOnlyList<string> MediaTypes, Func<ImportFile, FileReading, IEnumerable<FileRow>> ReadRows)
{
    // Browsers on Windows call a CSV file application/vnd.ms-excel.
    public static readonly ImportFormat Csv =
        new(["text/csv", "text/tab-separated-values", "application/csv", "application/vnd.ms-excel"], CsvRows.Read);

    public static readonly ImportFormat Xlsx = new([XlsxWriter.Format.MediaType], XlsxRows.Read);

    public static readonly ImportFormat GeoJson = new([FeatureWriter.Format.MediaType, "application/vnd.geo+json"], JsonRows.ReadFeatures);

    public static readonly ImportFormat Ndjson =
        new([NdjsonWriter.Format.MediaType, "application/ndjson", "application/jsonl"], JsonRows.ReadLines);

    public static IReadOnlyList<ImportFormat> All { get; } = [Csv, Xlsx, GeoJson, Ndjson];
}

/// <summary>An uploaded file, in a stream that can seek, with the charset that its content type named.</summary>
internal sealed record ImportFile(Stream Content, ImportFormat Format, string? Charset)
{
    public static RequestException TooLarge(Limits limits) => new(ErrorCode.BodyTooLarge, FormattableString.Invariant(
        $"The file, once unpacked, is larger than the limit 'importBytes', {limits.ImportBytes:N0} bytes. Split it."));

    /// <summary>The file's first bytes. The stream is left at its start.</summary>
    public byte[] Peek(int count)
    {
        var start = new byte[count];
        Content.Position = 0;
        var length = Content.ReadAtLeast(start, count, throwOnEndOfStream: false);
        Content.Position = 0;
        return start[..length];
    }
}

/// <summary>The state of reading one file: its columns, its errors, and what the format's reader has learned about it.</summary>
internal sealed class FileReading(ImportColumns columns, ImportErrors errors, Field? geometry, CancellationToken cancellation)
{
    public ImportColumns Columns => columns;

    public ImportErrors Errors => errors;

    /// <inheritdoc cref="ImportOptions.Geometry"/>
    public Field? Geometry => geometry;

    public Limits Limits => columns.Grid.Limits;

    /// <summary>Whether the delimiter is one that spreadsheets choose where the comma marks decimals.</summary>
    public bool SuggestsDecimalComma { get; set; }

    /// <summary>Whether to read another row. It throws once the request's time is up.</summary>
    public bool ShouldContinue()
    {
        cancellation.ThrowIfCancellationRequested();
        return !errors.IsFull;
    }
}
