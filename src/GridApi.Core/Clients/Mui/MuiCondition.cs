using System.Text.Json;
using GridApi.Core.Binding;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Clients.Mui;

/// <summary>Translates one filter item. MUI never sends the column's type, so it is inferred from the operator and the field.</summary>
internal sealed class MuiCondition(ClientColumn column, bool isMuiV5)
{
    private static readonly string[] Names =
    [
        "contains", "doesNotContain", "equals", "doesNotEqual", "startsWith", "endsWith", "isEmpty", "isNotEmpty", "isAnyOf",
        "=", "!=", ">", ">=", "<", "<=", "is", "not", "after", "onOrAfter", "before", "onOrBefore", "between",
    ];

    // What JavaScript's trim() removes.
    private static readonly char[] WhiteSpace =
    [
        .. "\t\n\v\f\r \u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff",
    ];

    private bool IsArray => column.Type.Kind is FieldType.Array;

    private bool IsSelect => column.Options.Count > 0;

    public static bool IsUnfilled(InputValue value) =>
        ClientColumn.IsUnfilled(value) || (value.IsArray && value.Json.GetArrayLength() == 0);

    /// <summary>The canonical filter, or null for an item that is not active.</summary>
    public Filter? Read(InputValue value)
    {
        var name = IsUnfilled(column.Operator) ? FirstOperator() : column.Operator.AsOperator(Names);
        return name switch
        {
            "isEmpty" => column.Leaf(Op.IsEmpty),
            "isNotEmpty" => column.Leaf(Op.IsNotEmpty),
            _ when IsUnfilled(value) => null,
            "contains" when IsArray => value.IsArray ? MatchOptions(value) : null,
            "doesNotContain" when IsArray => value.IsArray ? column.Not(MatchOptions(value)) : null,
            "contains" when value.IsArray => column.Leaf(Op.HasAny, value),
            "doesNotContain" when value.IsArray => column.Leaf(Op.HasNone, value),
            "contains" => Match(Op.Contains, value),
            "doesNotContain" => Match(Op.NotContains, value),
            "startsWith" => Match(Op.StartsWith, value),
            "endsWith" => Match(Op.EndsWith, value),
            "equals" => SameText([value], value),
            "doesNotEqual" => column.Not(SameText([value], value)),
            "isAnyOf" => value.IsArray ? AnyOf(value) : null,
            "=" => Number(Op.Eq, value),
            "!=" => Number(Op.Ne, value),
            ">" => Number(Op.Gt, value),
            ">=" => Number(Op.Ge, value),
            "<" => Number(Op.Lt, value),
            "<=" => Number(Op.Le, value),
            "is" or "not" => Is(value, negated: name == "not"),
            "after" => CompareDateTime(Op.Gt, value),
            "onOrAfter" => CompareDateTime(Op.Ge, value),
            "before" => CompareDateTime(Op.Lt, value),
            "onOrBefore" => CompareDateTime(Op.Le, value),
            _ => Between(value),
        };
    }

    /// <summary>The operator of an item that names none: the first that MUI offers for the column's type.</summary>
    private string FirstOperator() => column switch
    {
        _ when IsArray => "contains",
        _ when IsSelect || column.IsDateOrTime || column.Type.Kind is FieldType.Boolean => "is",
        { IsNumber: true } => "=",
        _ => "contains",
    };

    private LeafFilter Match(Op op, InputValue value) => column.Match(op, Trimmed(value), value.Path);

    private LeafFilter SameText(IEnumerable<InputValue> values, InputValue source) =>
        column.SameText([.. values.Select(value => InputValue.Of(Trimmed(value), value.Path))], source, ignoreAccents: true);

    private LeafFilter? Number(Op op, InputValue value) => value.IsString && Trimmed(value) is "" ? null : column.CompareNumber(op, value);

    private LeafFilter MatchOptions(InputValue value) =>
        column.OneOf(value.IsArray ? [.. value.Items().Select(OptionValue)] : [OptionValue(value)], value, ignoreCase: false);

    private Filter AnyOf(InputValue list)
    {
        if (IsSelect || IsArray || list.Items().Any(item => item.IsObject))
        {
            return MatchOptions(list);
        }

        // In a number column, MUI sends null for an input that was not a number.
        List<InputValue> values = [.. list.Items().Where(item => !column.IsNumber || !IsUnfilled(item))];
        if (column.Type.Kind is not (FieldType.Text or FieldType.Uuid or FieldType.Json)
            || (column.Type.Kind is FieldType.Json && !values.TrueForAll(item => item.IsString)))
        {
            return column.OneOf(values, list);
        }

        // A null can only have come from a select column, where it is an option that matches null cells.
        var nullCell = values.Exists(item => item.IsNull) ? column.Leaf(Op.IsNull) : null;
        return column.Any(SameText(values.Where(item => !item.IsNull), list), nullCell);
    }

    private Filter? Is(InputValue value, bool negated)
    {
        if (!IsSelect && (column.IsDateOrTime || (column.Type.Kind is FieldType.Json && ClientTime.HasTime(value))))
        {
            var sameTime = CompareDateTime(Op.Eq, value);
            return negated && sameTime is not null ? column.NotAndNotNull(sameTime) : sameTime;
        }

        var isFlag = column.Type.Kind is FieldType.Boolean
            || (column.Type.Kind is FieldType.Json && value.Kind is JsonValueKind.True or JsonValueKind.False);
        if (!isFlag || IsSelect || negated || value.IsObject)
        {
            if (value.IsArray)
            {
                throw value.Expected("a single value");
            }

            var chosen = MatchOptions(value);
            return negated ? column.Not(chosen) : chosen;
        }

        // The browser shows a null cell as false, so "is false" becomes "is not true".
        return Trimmed(value) is "" or "any" ? null : column.Leaf(value.AsBoolean() ? Op.Eq : Op.Ne, InputValue.Of(true, value.Path));
    }

    private Filter? CompareDateTime(Op op, InputValue value)
    {
        var isFalsy = value.Kind is JsonValueKind.False || (value.Kind is JsonValueKind.Number && value.AsScalarText() is "0");
        if (isFalsy)
        {
            return null;
        }

        // From v8 on, only 'is' and 'not' truncate the cell to its minute.
        var time = op is Op.Eq || isMuiV5 ? ClientTime.Minute(column, value) : ClientTime.StartOfMinute(column, value);
        return time.Compare(op);
    }

    private Filter? Between(InputValue pair)
    {
        var (low, high) = ComparisonBinder.ReadPair(pair);
        var from = Bound(Op.Ge, low);
        var to = Bound(Op.Le, high);
        return from is null || to is null ? null : column.All(from, to);

        Filter? Bound(Op op, InputValue value)
        {
            if (IsUnfilled(value))
            {
                return null;
            }

            return column.IsDateOrTime ? CompareDateTime(op, value) : Number(op, value);
        }
    }

    private static InputValue OptionValue(InputValue option) => option.Has("value") ? option["value"] : option;

    private static string Trimmed(InputValue value) => value.AsScalarText().Trim(WhiteSpace);
}
