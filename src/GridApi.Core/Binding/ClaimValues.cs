using System.Text.Json;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Policies;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using GridApi.Core.Values;
using NodaTime;

namespace GridApi.Core.Binding;

/// <summary>Puts a caller's claims in place of a leaf's <c>{"claim": name}</c> values.</summary>
internal static class ClaimValues
{
    /// <summary>The name in a <c>{"claim": name}</c> value, or null for any other value.</summary>
    public static string? NameIn(InputValue value)
    {
        if (!value.Has("claim"))
        {
            return null;
        }

        value.AllowOnly("claim");
        var name = value["claim"];
        if (!name.IsString || name.AsString().Length == 0)
        {
            throw name.Expected("a claim's name, such as \"sub\"");
        }
        return name.AsString();
    }

    public static string NeedsAuth(string claim) =>
        $"The claim {ErrorText.Quote(claim)} comes from a token. Add \"auth\" to the settings.";

    public static IEnumerable<InputValue> ValuesOf(LeafFilter leaf) => leaf.Value.IsArray ? leaf.Value.Items() : [leaf.Value];

    /// <summary>
    /// The leaf with the caller's claims filled in. A claim that is missing or does not suit the field is rejected, as a request's own
    /// value would be.
    /// </summary>
    public static LeafFilter Fill(LeafFilter leaf, DataType type, Caller caller)
    {
        var value = leaf.Value;
        if (value.IsArray)
        {
            List<InputValue> ValuesFor(InputValue claim) =>
                leaf.Op.TakesList() ? AllValues(claim, type, caller) : [SingleValue(claim, type, caller)];
            var items = value.Items().SelectMany(item => NameIn(item) is null ? [item] : ValuesFor(item));
            return leaf with { Value = InputValue.ListOf([.. items], value.Path) };
        }

        if (NameIn(value) is null)
        {
            return leaf;
        }

        var claimValues = AllValues(value, type, caller);
        var op = (leaf.Op, claimValues.Count) switch { (Op.Eq, > 1) => Op.In, (Op.Ne, > 1) => Op.NotIn, _ => leaf.Op };
        var filled = op.TakesList() ? InputValue.ListOf(claimValues, value.Path) : SingleValue(value, type, caller);
        return leaf with { Op = op, Value = filled };
    }

    private static InputValue SingleValue(InputValue claim, DataType type, Caller caller)
    {
        if (AllValues(claim, type, caller) is not [var only])
        {
            throw claim.Invalid("The claim has several values.");
        }
        return only;
    }

    private static List<InputValue> AllValues(InputValue claim, DataType type, Caller caller)
    {
        var values = caller.Find(NameIn(claim)!).Select(json => new InputValue(json, claim.Path)).ToList();
        if (values.Count == 0 || !values.TrueForAll(value => IsLiteral(value, type.Element ?? type)))
        {
            throw claim.Invalid("The claim is missing, or does not suit the field.");
        }
        return values;
    }

    // A claim is data, so it must never name a field or a variable. Values that would match every row are rejected too: every text
    // starts with the empty text, and every integer differs from 1.5.
    private static bool IsLiteral(InputValue value, DataType type) => value.Kind switch
    {
        JsonValueKind.Object => type.Kind is FieldType.Geometry && !value.Has("variable") && !value.Has("field"),
        JsonValueKind.Array or JsonValueKind.Null => false,
        _ => value.AsScalarText() is var text && !string.IsNullOrWhiteSpace(text) && !text.Contains('\0', StringComparison.Ordinal)
            && VariableCall.Read(value, type) is null
            && (type.Kind is not FieldType.Integer
                || ValueParser.Parse(value, type, DateTimeZone.Utc) is Literal { Type.Kind: FieldType.Integer }),
    };
}
