using System.Text;
using System.Text.Json;
using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Postgres.Importing.Files;

/// <summary>Reads NDJSON and GeoJSON. A member that a row leaves out stays as it is, or takes its default.</summary>
internal static class JsonRows
{
    private const string NeedsCollection = "Expected a GeoJSON FeatureCollection, with its rows in the list 'features'.";

    public static IEnumerable<FileRow> ReadLines(ImportFile file, FileReading reading)
    {
        var tokens = Open(file, reading);
        while (reading.ShouldContinue() && tokens.ReadValue() is not JsonTokenType.None)
        {
            if (TryRead(new(tokens.Line), reading, location => ReadMembers(new(tokens.Value, location.Path), location, reading)) is { } row)
            {
                yield return row;
            }
        }
    }

    public static IEnumerable<FileRow> ReadFeatures(ImportFile file, FileReading reading)
    {
        var tokens = Open(file, reading);
        var hasFeatures = false;
        var isWellFormed = tokens.ReadToken() is JsonTokenType.StartObject;
        while (isWellFormed && reading.ShouldContinue() && tokens.ReadToken() is JsonTokenType.PropertyName)
        {
            var isCrs = tokens.Value.ValueEquals("crs");
            if (!tokens.Value.ValueEquals("features"))
            {
                tokens.ReadValue();
                CrsMember.RequireWgs84(new(isCrs ? tokens.Value : default, InputPath.Root["crs"]));
                continue;
            }

            hasFeatures = tokens.ReadToken() is JsonTokenType.StartArray;
            isWellFormed = hasFeatures;
            for (var number = 1; hasFeatures && reading.ShouldContinue() && tokens.ReadValue() is not JsonTokenType.EndArray; number++)
            {
                if (TryRead(new(tokens.Line, number), reading,
                    location => ReadFeature(new(tokens.Value, location.Path), location, reading)) is { } row)
                {
                    yield return row;
                }
            }
        }

        if (reading.ShouldContinue() && (!hasFeatures || tokens.ReadToken() is not JsonTokenType.None))
        {
            throw ImportErrors.Unreadable(tokens.Line, NeedsCollection);
        }
    }

    private static JsonTokens Open(ImportFile file, FileReading reading)
    {
        var encoding = TextEncodings.Detect(file, reading.Columns);
        var utf8 = encoding is UTF8Encoding
            ? file.Content
            : Encoding.CreateTranscodingStream(file.Content, encoding, Encoding.UTF8, leaveOpen: true);
        return new(utf8, reading.Limits);
    }

    private static FileRow? TryRead(RowLocation location, FileReading reading, Func<RowLocation, List<FileCell>> read)
    {
        try
        {
            return new(location, [.. read(location)]);
        }
        catch (RequestException error)
        {
            reading.Errors.Add(location, error);
        }
        catch (InvalidOperationException)
        {
            reading.Errors.Add(location, location.Path, "A name here has half of a surrogate pair. Correct it.");
        }

        return null;
    }

    private static List<FileCell> ReadMembers(InputValue row, RowLocation location, FileReading reading)
    {
        var cells = new List<FileCell>(reading.Columns.Fields.Count);
        foreach (var (name, value) in row.Members())
        {
            var position = reading.Columns.PositionOf(name, location.Line);
            if (position != ImportColumns.Skipped && !TrySet(cells, position, value))
            {
                throw value.Invalid("This field is given twice. Give it once.");
            }
        }

        return cells;
    }

    private static List<FileCell> ReadFeature(InputValue feature, RowLocation location, FileReading reading)
    {
        if (!feature.Has("geometry") && !feature.Has("properties"))
        {
            throw feature.Expected("a Feature, with 'geometry' and 'properties'");
        }

        CrsMember.RequireWgs84(feature["crs"]);
        var columns = reading.Columns;
        var cells = feature["properties"].IsNull ? [] : ReadMembers(feature["properties"], location, reading);
        if (columns.Grid.Key is [var key] && !feature["id"].IsNull)
        {
            TrySet(cells, columns.PositionOf(key), feature["id"]);
        }

        var geometry = feature["geometry"];
        if (!geometry.IsMissing && FieldFor(geometry, feature["properties"], reading) is { } field)
        {
            var position = columns.PositionOf(field.Name, location.Line);
            if (position != ImportColumns.Skipped && !TrySet(cells, position, geometry))
            {
                throw geometry.Invalid($"The properties have {ErrorText.Quote(field.Name)} too. Remove one of them.");
            }
        }

        return cells;
    }

    /// <summary>The field that takes a feature's geometry: the only geometry field that is not among its properties.</summary>
    private static Field? FieldFor(InputValue geometry, InputValue properties, FileReading reading)
    {
        if (reading.Geometry is { } named)
        {
            return named;
        }

        var candidates = reading.Columns.Grid.Fields
            .Where(field => field.Type.Kind is FieldType.Geometry && !properties.Has(field.Name)).ToList();
        return candidates switch
        {
            [var only] => only,
            [] when geometry.IsNull => null,
            [] => throw geometry.Invalid("The grid has no geometry field for this. Import the properties in another format."),
            _ => throw geometry.Invalid(
                $"Say which field takes this, with 'field': {ErrorText.List([.. candidates.Select(field => field.Name)])}."),
        };
    }

    private static bool TrySet(List<FileCell> cells, int position, InputValue value)
    {
        while (cells.Count <= position)
        {
            cells.Add(default);
        }

        if (cells[position].Kind is not CellKind.Absent)
        {
            return false;
        }

        cells[position] = value.IsNull ? FileCell.Blank : new(CellKind.Json, value.Json.GetRawText());
        return true;
    }
}
