using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Schema;
using GridApi.Postgres.Execution;
using GridApi.Postgres.Exporting.Formats;

namespace GridApi.Postgres.Exporting;

/// <summary>Sends the next chunk of a file. It is called at least once, and only after the rows have been counted.</summary>
internal delegate ValueTask SendChunk(ReadOnlyMemory<byte> chunk, CancellationToken ct);

/// <summary>Answers requests for every matching row as a file.</summary>
internal sealed class ExportService(Database database)
{
    public IReadOnlyList<ExportFormat> Formats { get; set; } = ExportFormat.All;

    public ExportFormat ReadFormat(InputValue input, InputValue delimiter)
    {
        var name = input.IsNull ? Formats[0].Name : input.AsChoice("format", [.. Formats.Select(format => format.Name)]);
        var chosen = Formats.First(format => format.Name == name);
        if (delimiter.IsNull)
        {
            return chosen;
        }

        if (chosen != CsvWriter.Format)
        {
            throw delimiter.Invalid("Only CSV has a delimiter. Remove it.");
        }

        return CsvWriter.WithDelimiter(delimiter);
    }

    public async Task ExportAsync(BoundQuery query, ExportFormat format, SendChunk send, QueryContext context)
    {
        var limits = query.Grid.Limits;
        var environment = database.EnvironmentFor(context);
        var rows = query.Groups is null
            ? ExportSource.OfRows(WithColumns(query, format), environment)
            : ExportSource.OfGroups(query, format, environment);
        if (format.NeedsGeometry && query.Groups is not null)
        {
            throw RequestException.Invalid(InputPath.Root["format"], "Groups have no geometry. Choose another format.");
        }

        using var row = new ExportRow(rows.Query, rows.Columns);
        await using var writer = format.CreateWriter(row);
        context.Trace.Rows = await database.RunAsync(
            limits.Timeout(),
            session => new ExportExecutor(session.Within(limits), writer, send, limits.ExportRows).RunAsync(rows, row.Json.Selected),
            context);
    }

    /// <summary>The fields with each label after its key, named as the path that gives it.</summary>
    private static List<Field> WithLabelColumns(BoundQuery query)
    {
        var columns = query.Labels.Select(label => label with { Name = label.LabelOf!.Path })
            .Where(label => !query.Fields.Any(field => field.Name == label.Name))
            .ToLookup(label => label.LabelOf!.Relation.On[^1].Own.Name);
        return [.. query.Fields.SelectMany(field => columns[field.Name].Prepend(field))];
    }

    private static BoundQuery WithColumns(BoundQuery query, ExportFormat format)
    {
        query = format.NeedsGeometry ? WithGeometry(query) : query;
        return query with { Fields = format.NestsLabels ? [.. query.Fields, .. query.Labels] : WithLabelColumns(query) };
    }

    private static BoundQuery WithGeometry(BoundQuery query)
    {
        var geometry = query.Fields.Concat(query.Grid.Fields).FirstOrDefault(field => field.Type.Kind is FieldType.Geometry);
        if (geometry is null)
        {
            throw RequestException.Invalid(
                InputPath.Root["format"], $"The grid {ErrorText.Quote(query.Grid.Name)} has no geometry field. Choose another format.");
        }

        return query.Fields.Contains(geometry) ? query : query with { Fields = [.. query.Fields, geometry] };
    }
}
