using GridApi.Core.Schema;

namespace GridApi.Postgres.Cells;

/// <summary>Chooses the <see cref="CellFormat"/> for a type.</summary>
internal static class CellFormats
{
    public static CellFormat For(DataType type) => type.Kind switch
    {
        _ when type.Conversion is { } conversion => new ConvertedFormat(conversion, For(conversion.Stored)),
        // Filters do not see the padding of a char(n), so a client must not either.
        FieldType.Text when type.Is("bpchar") => new CastFormat("text", new TextFormat()),
        FieldType.Text => type.HasOwnOperators ? new OutputTextFormat() : new TextFormat(),
        FieldType.Integer => type.Is("oid") ? new CastFormat("int8", new IntegerFormat()) : new IntegerFormat(),
        FieldType.Decimal => type.Is("money") ? new CastFormat("numeric", new NumericFormat()) : new NumericFormat(),
        FieldType.Float => new FloatFormat(),
        FieldType.Boolean => new BooleanFormat(),
        FieldType.Date => new DateFormat(),
        FieldType.Timestamp => new TimestampFormat(isUtc: false),
        FieldType.Timestamptz => new TimestampFormat(isUtc: true),
        FieldType.Time => new TimeFormat(),
        FieldType.Uuid => new UuidFormat(),
        FieldType.Json => new JsonFormat(isJsonb: type.Is("jsonb")),
        FieldType.Binary => new BinaryFormat(),
        FieldType.Geometry => new GeometryFormat(type),
        FieldType.Array when type.Element is { } element => new ArrayFormat(element, For(element), type.ArrayOids),
        FieldType.Range when type.Element is { } bound && FollowsSettings(bound) => new RangeFormat(For(bound), type),
        _ when type.Is("interval") => new IntervalFormat(),
        _ => new OutputTextFormat(),
    };

    /// <summary>Whether PostgreSQL's text for the type changes with DateStyle, IntervalStyle or TimeZone.</summary>
    private static bool FollowsSettings(DataType type) =>
        type.IsDateOrTimestamp || type.Is("interval");
}
