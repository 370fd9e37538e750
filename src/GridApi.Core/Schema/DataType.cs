namespace GridApi.Core.Schema;

/// <summary>What a type means to a client. Its name in lower case is a field's <c>type</c> in a grid's description.</summary>
internal enum FieldType
{
    Text, Integer, Decimal, Float, Boolean, Date, Timestamp, Timestamptz, Time, Uuid, Enum, Json, Binary, Array, Range, Geometry, Other,
}

/// <summary>A PostgreSQL type, with domains replaced by their base type.</summary>
/// <param name="Kind">What it means to a client.</param>
/// <param name="Name">Its <c>pg_type.typname</c>, such as <c>int4</c>, <c>bpchar</c>, <c>_text</c> or <c>geography</c>.</param>
internal sealed record DataType(FieldType Kind, string Name)
{
    public const string BuiltInSchema = "pg_catalog";
    public const int NoModifier = -1;

    public static readonly DataType Text = new(FieldType.Text, "text");
    public static readonly DataType Int8 = new(FieldType.Integer, "int8");
    public static readonly DataType Numeric = new(FieldType.Decimal, "numeric");
    public static readonly DataType Boolean = new(FieldType.Boolean, "bool");
    public static readonly DataType Jsonb = new(FieldType.Json, "jsonb");
    public static readonly DataType JsonPart = Jsonb with { IsJsonPart = true };

    public string Schema { get; init; } = BuiltInSchema;

    /// <summary>Whether <see cref="Schema"/> is on the search path, so that the type's operators are found without it.</summary>
    public bool IsOnSearchPath { get; init; } = true;

    /// <summary>Whether it is an extension's base type. Enums, arrays, ranges and composites use the built-in operators.</summary>
    public bool HasOwnOperators { get; init; }

    /// <summary>Whether it has a default B-tree ordering under the usual operators, so that both ORDER BY and a comparison work.</summary>
    public bool IsOrdered { get; init; } = true;

    /// <summary>Whether <c>=</c> tests for equality: it is ordered or has a default hash operator class.</summary>
    public bool HasEquality { get; init; } = true;

    /// <summary>An array's element, or the type of a range's or multirange's bounds.</summary>
    public DataType? Element { get; init; }

    /// <summary>Null unless it is an array that was read from the catalog.</summary>
    public ArrayOids? ArrayOids { get; init; }

    /// <summary>For a multirange, the range type that it holds.</summary>
    public DataType? Range { get; init; }

    /// <summary>An enum's labels, in order.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public SpatialType? Spatial { get; init; }

    /// <summary>The length, precision or shape that its column or domain declares, encoded as in <c>atttypmod</c>.</summary>
    public int Modifier { get; init; } = NoModifier;

    /// <summary>
    /// Whether it stands for a domain. Operators take a domain over an enum, or an array of any domain, only after a cast to the base type.
    /// </summary>
    public bool IsDomain { get; init; }

    /// <summary>Whether it is the type of a path into JSON, which is compared as the type of the filter's value.</summary>
    public bool IsJsonPart { get; init; }

    /// <summary>What separates values of this type in an array's text.</summary>
    public char Delimiter { get; init; } = ',';

    /// <summary>Set where clients see other values than those stored. The kind is then an enum, or "other".</summary>
    public Conversion? Conversion { get; init; }

    /// <summary>Whether it is a <c>tsvector</c>, a document that is prepared for full-text search.</summary>
    public bool IsSearchVector => Is("tsvector");

    public bool IsNumber => Kind is FieldType.Integer or FieldType.Decimal or FieldType.Float;

    public bool IsDateOrTimestamp => Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz;

    public bool Is(string builtInName) => Name == builtInName && Schema == BuiltInSchema;
}

/// <summary>The OIDs of an array type and of its element type, used to detect that a column's type has changed.</summary>
internal sealed record ArrayOids(uint Array, uint Element);

/// <summary>What a geometry or geography column declares.</summary>
/// <param name="IsGeography">Geography rather than geometry.</param>
/// <param name="Srid">The declared SRID; null where each row may have its own.</param>
/// <param name="IsPoint">Whether it holds points only, which are never invalid.</param>
/// <param name="Proj4">The SRID's <c>spatial_ref_sys.proj4text</c>; null where it has no entry.</param>
internal sealed record SpatialType(bool IsGeography, int? Srid, bool IsPoint, string? Proj4)
{
    /// <summary>The PROJ.4 text of every reference system in the database, by SRID. It is no part of the type's identity.</summary>
    public IReadOnlyDictionary<int, string>? KnownSystems { get; init; }

    public bool Equals(SpatialType? other) =>
        other is not null && IsGeography == other.IsGeography && Srid == other.Srid && IsPoint == other.IsPoint && Proj4 == other.Proj4;

    public override int GetHashCode() => HashCode.Combine(IsGeography, Srid, IsPoint, Proj4);
}
