using GridApi.Core.Schema;

namespace GridApi.Postgres.Introspection;

/// <summary>Works out what each type means from the types that it is made of.</summary>
internal sealed class TypeGraph(Dictionary<uint, TypeRow> rows, SpatialTypes spatialTypes)
{
    private readonly Dictionary<(uint Oid, int Modifier), DataType> resolved = [];

    public static async Task<TypeGraph> ReadAsync(CatalogSource source)
    {
        var rows = await TypeRow.ReadAllAsync(source);
        return new(rows.ToDictionary(row => row.Oid), await SpatialTypes.ReadAsync(source));
    }

    public DataType Resolve(uint oid, int modifier = DataType.NoModifier)
    {
        if (!resolved.TryGetValue((oid, modifier), out var type))
            resolved[(oid, modifier)] = type = Build(rows[oid], modifier);
        return type;
    }

    private DataType Build(TypeRow row, int modifier)
    {
        if (row.Form == TypeForm.Domain)
            return Resolve(row.Parts[0], row.Modifier) with { IsDomain = true };

        var opaque = new DataType(FieldType.Other, row.Name)
        {
            Schema = row.Schema,
            IsOnSearchPath = row.IsOnSearchPath,
            Delimiter = row.Delimiter,
            IsOrdered = false,
            HasEquality = false,
        };
        if (!row.CanBeNamed)
            return opaque;

        // An array's modifier belongs to its elements.
        var parts = Array.ConvertAll(row.Parts, part => Resolve(part, row.Form == TypeForm.Array ? modifier : DataType.NoModifier));
        var whole = opaque with { IsOrdered = parts.All(part => part.IsOrdered), HasEquality = parts.All(part => part.HasEquality) };
        return row.Form switch
        {
            TypeForm.Base => BuildBase(opaque, row, modifier),
            TypeForm.Enum => whole with { Kind = FieldType.Enum, Labels = row.Labels },
            TypeForm.Array => whole with { Kind = FieldType.Array, Element = parts[0], ArrayOids = new(row.Oid, row.Parts[0]) },
            TypeForm.Range => whole with { Kind = FieldType.Range, Element = parts[0] },
            TypeForm.Multirange when parts[0].Element is { } bound =>
                whole with { Kind = FieldType.Range, Element = bound, Range = parts[0] },
            TypeForm.Composite => whole,
            _ => opaque,
        };
    }

    private DataType BuildBase(DataType named, TypeRow row, int modifier) => named with
    {
        Kind = KindOf(row),
        Modifier = modifier,
        HasOwnOperators = row.Schema != DataType.BuiltInSchema,
        IsOrdered = row.HasBtreeClass,
        HasEquality = row.HasBtreeClass || row.HasHashClass,
        Spatial = row.IsSpatial ? spatialTypes.Describe(row.Name == "geography", modifier) : null,
    };

    private static FieldType KindOf(TypeRow row) => row.Name switch
    {
        "citext" => FieldType.Text,
        _ when row.IsSpatial => FieldType.Geometry,
        _ when row.Schema != DataType.BuiltInSchema => FieldType.Other,
        "text" or "varchar" or "bpchar" or "name" => FieldType.Text,
        "int2" or "int4" or "int8" or "oid" => FieldType.Integer,
        "numeric" or "money" => FieldType.Decimal,
        "float4" or "float8" => FieldType.Float,
        "bool" => FieldType.Boolean,
        "date" => FieldType.Date,
        "timestamp" => FieldType.Timestamp,
        "timestamptz" => FieldType.Timestamptz,
        "time" => FieldType.Time,
        "uuid" => FieldType.Uuid,
        "json" or "jsonb" => FieldType.Json,
        "bytea" => FieldType.Binary,
        _ => FieldType.Other,
    };
}
