using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Filters;

/// <summary>The canonical operators. Each is sent as its name in camel case.</summary>
internal enum Op
{
    Eq, Ne, Lt, Le, Gt, Ge, In, NotIn, Between, NotBetween,
    Contains, NotContains, StartsWith, EndsWith, Like,
    HasAny, HasAll, HasNone, Overlaps, Within, Intersects, Near,
    IsNull, IsNotNull, IsEmpty, IsNotEmpty, IsBlank, IsNotBlank,
    Matches,
}

internal static class Operators
{
    /// <summary>Stands for any operator that the application adds. It has no name of its own, so it is not in <see cref="Op"/>.</summary>
    public const Op Custom = (Op)(-1);

    private static readonly Op[] All = Enum.GetValues<Op>();
    private static readonly string[] Names = [.. All.Select(op => JsonNamingPolicy.CamelCase.ConvertName(op.ToString()))];
    private static readonly Dictionary<string, Op> ByName = All.ToDictionary(Name, StringComparer.OrdinalIgnoreCase);

    public static string Name(this Op op) => Names[(int)op];

    public static Op? Find(string name) => ByName.TryGetValue(name.Trim(), out var op) ? op : null;

    public static Op Read(InputValue input, IEnumerable<string>? others = null)
    {
        var name = input.AsString(expected: "an operator, such as 'eq'");
        return Find(name) ?? throw RequestException.UnknownOperator(input.Path, name, Names.Concat(others ?? []));
    }

    /// <summary>For a negative operator, the one that matches exactly the other rows; else the operator itself.</summary>
    public static Op Positive(this Op op) => op switch
    {
        Op.Ne => Op.Eq,
        Op.NotIn => Op.In,
        Op.NotBetween => Op.Between,
        Op.NotContains => Op.Contains,
        Op.HasNone => Op.HasAny,
        Op.IsNotNull => Op.IsNull,
        Op.IsNotEmpty => Op.IsEmpty,
        Op.IsNotBlank => Op.IsBlank,
        _ => op,
    };

    public static bool TakesValue(this Op op) => op.Positive() is not (Op.IsNull or Op.IsEmpty or Op.IsBlank);

    /// <summary>
    /// Whether the operator searches within text. Its value is then literal, even where it looks like a <c>%VARIABLE%</c>.
    /// </summary>
    public static bool IsPattern(this Op op) => op.Positive() is Op.Contains or Op.StartsWith or Op.EndsWith or Op.Like or Op.Matches;

    public static bool TakesList(this Op op) => op.Positive() is Op.In or Op.HasAny or Op.HasAll;

    public static bool AppliesTo(this Op op, DataType type) => op.Positive() switch
    {
        Op.Lt or Op.Le or Op.Gt or Op.Ge or Op.Between when type.Conversion is { } conversion => conversion.KeepsOrder && type.IsOrdered,
        Op.Contains or Op.StartsWith or Op.EndsWith or Op.Like when type.Conversion is { HasText: true } => true,
        not (Op.Eq or Op.In or Op.IsNull) when type is { Conversion: not null, Kind: FieldType.Other } => false,
        Op.Eq or Op.In => type.Kind is not (FieldType.Array or FieldType.Geometry),
        Op.Lt or Op.Le or Op.Gt or Op.Ge or Op.Between => type.IsJsonPart
            || type is { IsOrdered: true, Kind: not (FieldType.Array or FieldType.Geometry or FieldType.Json or FieldType.Range) },
        Op.Contains => type.Kind is FieldType.Range || ReadsAsText(type),
        Op.StartsWith or Op.EndsWith or Op.Like => ReadsAsText(type),
        Op.HasAny or Op.HasAll =>
            type is { IsJsonPart: true } or { Kind: FieldType.Array, Element.Kind: not (FieldType.Geometry or FieldType.Array) },
        Op.Matches => type.Kind is FieldType.Text || type.IsSearchVector,
        Op.Overlaps => type.Kind is FieldType.Range,
        Op.Within => type.Kind is FieldType.Range or FieldType.Geometry,
        Op.Intersects or Op.Near => type.Kind is FieldType.Geometry,
        _ => true,
    };

    /// <summary>Whether it is a number, a date or a time. A text operator matches its text where the leaf sets <c>ignoreCase</c>.</summary>
    public static bool MatchesAsText(this DataType type) =>
        type.IsNumber || type.Kind is FieldType.Date or FieldType.Timestamp or FieldType.Timestamptz or FieldType.Time;

    private static bool ReadsAsText(DataType type) =>
        type.Kind is FieldType.Text or FieldType.Enum or FieldType.Uuid or FieldType.Json or FieldType.Other;
}
