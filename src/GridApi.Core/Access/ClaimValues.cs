using System.Text.Json;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Access;

/// <summary>Puts a caller's claims in place of a leaf's <c>{"claim": name}</c> values.</summary>
internal static class ClaimValues
{
    /// <summary>Null for any other value.</summary>
    public static string? NameIn(InputValue value)
    {
        if (!value.Has("claim"))
        {
            return null;
        }

        value.AllowOnly("claim");
        return value["claim"] is { IsString: true } name && name.AsString().Length > 0
            ? name.AsString()
            : throw value["claim"].Expected("a claim's name, such as \"sub\"");
    }

    public static IEnumerable<InputValue> ValuesOf(LeafFilter leaf) => leaf.Value.IsArray ? leaf.Value.Items() : [leaf.Value];

    /// <summary>Refuses a claim that is missing or does not suit the field, as a request's own value would be refused.</summary>
    public static LeafFilter Fill(LeafFilter leaf, DataType type, Caller caller)
    {
        var value = leaf.Value;
        if (value.IsArray)
        {
            var items = value.Items().SelectMany(item =>
                NameIn(item) is null ? [item] : leaf.Op.TakesList() ? All(item, type, caller) : [One(item, type, caller)]);
            return leaf with { Value = InputValue.ListOf([.. items], value.Path) };
        }

        if (NameIn(value) is null)
        {
            return leaf;
        }

        var all = All(value, type, caller);
        var op = (leaf.Op, all.Count) switch { (Op.Eq, > 1) => Op.In, (Op.Ne, > 1) => Op.NotIn, _ => leaf.Op };
        return leaf with { Op = op, Value = op.TakesList() ? InputValue.ListOf(all, value.Path) : One(value, type, caller) };
    }

    private static InputValue One(InputValue claim, DataType type, Caller caller) =>
        All(claim, type, caller) is [var only] ? only : throw claim.Invalid("The claim has several values.");

    private static List<InputValue> All(InputValue claim, DataType type, Caller caller) =>
        caller.Claims[NameIn(claim)!].Select(json => new InputValue(json, claim.Path)).ToList() is [_, ..] values
        && values.TrueForAll(value => IsPlain(value, type.Element ?? type))
            ? values
            : throw claim.Invalid("The claim is missing, or does not suit the field.");

    // A claim is data: it never names a field or a variable. An empty text starts every text, and 1.5 differs from every integer.
    private static bool IsPlain(InputValue value, DataType type) => value.Kind switch
    {
        JsonValueKind.Object => type.Kind is FieldType.Geometry && !value.Has("variable") && !value.Has("field"),
        JsonValueKind.Array or JsonValueKind.Null => false,
        _ => value.AsScalarText() is var text && !string.IsNullOrWhiteSpace(text) && !text.Contains('\0', StringComparison.Ordinal)
            && VariableCall.Read(value, type) is null
            && (type.Kind is not FieldType.Integer
                || ValueParser.Parse(value, type, DateTimeZone.Utc) is Literal { Type.Kind: FieldType.Integer }),
    };
}
