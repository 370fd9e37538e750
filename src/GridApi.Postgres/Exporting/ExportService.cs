using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Monitoring;
using GridApi.Postgres.Ordering;

namespace GridApi.Postgres.Exporting;

/// <summary>Takes the next part of a file. It is called at least once, and only after the rows have been counted.</summary>
internal delegate ValueTask SendPart(ReadOnlyMemory<byte> part, CancellationToken ct);

/// <summary>Answers requests for every matching row as a file.</summary>
internal sealed class ExportService(Database database, TimeProvider clock)
{
    public IReadOnlyList<ExportFormat> Formats { get; init; } = ExportFormat.All;

    public ExportFormat ReadFormat(Sent sent)
    {
        var name = sent.IsNull ? Formats[0].Name : sent.AsChoice("format", [.. Formats.Select(format => format.Name)]);
        return Formats.First(format => format.Name == name);
    }

    public async Task ExportAsync(Grid grid, Query query, ExportFormat format, SendPart send, CancellationToken ct)
    {
        var bound = QueryBinder.Bind(query, grid, clock.GetUtcNow());
        bound = format.NeedsGeometry ? WithGeometry(bound) : bound;
        var rows = new OrderedRows(bound, database.Text);
        using var row = new ExportRow(bound, rows.Columns);
        await using var writer = format.CreateWriter(row);
        var written = await database.RunAsync(
            grid.Limits.Timeout(),
            session => new ExportRun(session.Within(grid.Limits), writer, send, grid.Limits.ExportRows).RunAsync(rows, row.Json.Selected),
            ct);
        RequestTrace.Current?.Rows = written;
    }

    private static BoundQuery WithGeometry(BoundQuery query)
    {
        var geometry = query.Fields.Concat(query.Grid.Fields).FirstOrDefault(field => field.Type.Kind is FieldType.Geometry)
            ?? throw RequestException.Invalid(
                Place.Root["format"], $"The grid {Wording.Quote(query.Grid.Name)} has no geometry field. Choose another format.");
        return query.Fields.Contains(geometry) ? query : query with { Fields = [.. query.Fields, geometry] };
    }
}
