using System.Text.Json;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Binding;

/// <summary>
/// Binds predicates on a path into JSON. The filter's value decides the type, and a cell of another type simply does not match.
/// </summary>
internal static class JsonBinder
{
    private static readonly DataType Values = new(FieldType.Array, "_jsonb") { Element = DataType.Jsonb };
    private static readonly DataType Texts = new(FieldType.Array, "_text") { Element = DataType.Text };

    public static Condition Compare(Operand part, Op op, InputValue value, TextRules rules, BindingScope scope)
    {
        // jsonb equality already distinguishes the types, and treats 5 and 5.0 as equal.
        var asJson = new ComparisonBinder(part, default, scope);
        switch (op)
        {
            case Op.Between:
                var (low, high) = ComparisonBinder.ReadPair(value);
                return Condition.All(Compare(part, Op.Ge, low, rules, scope), Compare(part, Op.Le, high, rules, scope));
            case not Op.In when Variables.IsDate(value, part):
                return new ComparisonBinder(new JsonOperand(part, DataType.Text), default, scope).Bind(op, value);
            case Op.In when !value.IsNull:
                var asText = new ComparisonBinder(new JsonOperand(part, DataType.Text), rules, scope);
                var items = Variables.Items(value, part, scope);
                bool IsText(InputValue item) => (item.IsString && !rules.AreDefault) || Variables.IsDate(item, part);
                return Condition.Any(
                    asText.AnyOf([.. items.Where(IsText).Select(asText.Read)]),
                    asJson.AnyOf([.. items.Where(item => !IsText(item) && !item.IsNull).Select(asJson.Read)]),
                    items.Exists(item => item.IsNull) ? new NullPredicate(part) : Condition.False);
            case Op.In:
            case Op.Eq when rules.AreDefault:
                return asJson.Bind(op, value);
        }

        var single = value.Has("variable") && Variables.Items(value, part, scope) is [var only] ? only : value;
        if (TypeOf(single) is { } type)
        {
            return new ComparisonBinder(new JsonOperand(part, type), rules, scope).Bind(op, single);
        }

        if (op is Op.Eq || single.IsNull || single.Has("field") || single.Has("variable"))
        {
            return new ComparisonBinder(part, rules, scope).Bind(op, single);
        }

        throw single.Expected("a number, a text, true or false");
    }

    /// <summary>The JSON as an array that <see cref="ArrayBinder"/> can test.</summary>
    public static Operand AsArray(Operand json, TextRules rules) => new JsonOperand(json, rules.AreDefault ? Values : Texts);

    private static DataType? TypeOf(InputValue value) => value.Kind switch
    {
        JsonValueKind.Number => DataType.Numeric,
        JsonValueKind.String => DataType.Text,
        JsonValueKind.True or JsonValueKind.False => DataType.Boolean,
        _ => null,
    };
}
