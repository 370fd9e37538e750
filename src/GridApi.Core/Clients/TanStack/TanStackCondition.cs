using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Schema;
using NodaTime;

namespace GridApi.Core.Clients.TanStack;

/// <summary>Translates one column filter. Where it names no function, the field's type chooses one.</summary>
internal sealed partial class TanStackCondition(ClientColumn column, DialectContext context)
{
    private static readonly string[] Names =
    [
        TanStackTextFunction.Auto, .. TanStackTextFunction.All.Keys, "equals", "weakEquals", "notEquals", "empty", "notEmpty",
        "greaterThan", "greaterThanOrEqualTo", "lessThan", "lessThanOrEqualTo", "between", "betweenInclusive",
        "inNumberRange", "inDateRange", "arrHas", "arrIncludes", "arrIncludesSome", "arrIncludesAll",
    ];

    // JavaScript reads a day without a time in UTC. On a date column that could be the wrong day, so the user's zone is used.
    private readonly ClientCell cell =
        new(column, context) { DayZone = column.Type.Kind is FieldType.Date ? context.Zone : DateTimeZone.Utc };

    /// <summary>The canonical filter, or null for a filter that is not filled in.</summary>
    public Filter? Read(InputValue value)
    {
        var named = column.Operator.IsNull ? TanStackTextFunction.Auto : column.Operator.AsOperator(Names);
        var name = named is TanStackTextFunction.Auto ? DefaultFunction(value) : named;
        if (name is "arrIncludes" && column.Type.Kind is FieldType.Text && value.IsArray)
        {
            // Each value is a substring search of its own, so each counts towards the limits.
            var pieces = value.Items().Select(piece => cell.Match(Op.Contains, piece, new(IgnoreCase: false)));
            return ClientColumn.Join(column.Path, Junction.Or, pieces);
        }

        return ClientColumn.AsOneCondition(Apply(name, value));
    }

    private Filter? Apply(string name, InputValue value) => name switch
    {
        "empty" => column.Leaf(Op.IsBlank),
        "notEmpty" => column.Leaf(Op.IsNotBlank),
        _ when value.IsBlank() || ClientCell.IsEmptyList(value) => null,
        _ when TanStackTextFunction.All.TryGetValue(name, out var text) => cell.Match(text.Op, text.Prepare(value), text.Rules),
        "equals" or "weakEquals" => cell.EqualTo(value, new(IgnoreCase: false)),
        "notEquals" => column.Not(cell.EqualTo(Trimmed(value), new(IgnoreCase: true))),
        "greaterThan" => Compare(Op.Gt, value),
        "greaterThanOrEqualTo" => Compare(Op.Ge, value),
        "lessThan" => Compare(Op.Lt, value),
        "lessThanOrEqualTo" => Compare(Op.Le, value),
        "between" => Between(Op.Gt, Op.Lt, value),
        "betweenInclusive" => Between(Op.Ge, Op.Le, value),
        "inNumberRange" or "inDateRange" => InRange(value),
        "arrIncludes" when column.Type.Kind is FieldType.Text => cell.Match(Op.Contains, value, new(IgnoreCase: false)),
        "arrIncludesAll" => HasAll(value.IsArray ? value : InputValue.ListOf([value], value.Path)),
        "arrIncludes" or "arrIncludesSome" when column.Type.IsJsonPart && value.IsArray =>
            column.Any(column.Leaf(Op.HasAny, value), cell.OneOf(value)),
        _ => cell.OneOf(value),
    };

    private string DefaultFunction(InputValue value)
    {
        var isOrdered = column.IsNumber || column.IsDateOrTime;
        if (value.IsArray)
        {
            var holdsNumbers = column.Type.IsJsonPart && value.Items().Any(item => item.Kind is JsonValueKind.Number);
            return (isOrdered || holdsNumbers) && value.Json.GetArrayLength() <= 2 ? "inNumberRange" : "arrIncludesSome";
        }

        return column.Type.Kind switch
        {
            FieldType.Array => "arrIncludes",
            FieldType.Json when !value.IsString => "equals",
            _ => isOrdered || column.Type.Kind is FieldType.Boolean ? "equals" : "includesString",
        };
    }

    private Filter Compare(Op op, InputValue value) => column.Type.Kind is FieldType.Text
        ? column.Leaf(op, Trimmed(value)) with { IgnoreCase = true }
        : cell.Compare(op, value);

    // An upper end below the lower one is ignored, as it is while the user is still typing it.
    private Filter? Between(Op above, Op below, InputValue range)
    {
        var (low, high) = ClientCell.ReadRange(range);
        var from = low.IsBlank() ? null : Compare(above, low);
        var to = high.IsBlank() || cell.IsReversed(low, high) ? null : Compare(below, high);
        return ClientColumn.Join(column.Path, Junction.And, [from, to]);
    }

    // An end that cannot be read is open, and reversed ends are swapped.
    private Filter? InRange(InputValue range)
    {
        var (first, second) = ClientCell.ReadRange(range);
        if (first.IsBlank() && second.IsBlank())
        {
            return null;
        }

        var low = ReadEnd(first);
        var high = ReadEnd(second);
        if (cell.IsReversed(low, high))
        {
            (low, high) = (high, low);
        }

        Filter?[] ends = [low.IsNull ? null : cell.Compare(Op.Ge, low), high.IsNull ? null : cell.Compare(Op.Le, high)];
        return ClientColumn.Join(column.Path, Junction.And, ends) ?? column.Leaf(Op.IsNotNull);
    }

    private InputValue ReadEnd(InputValue end)
    {
        var open = new InputValue(default, end.Path);
        if (!end.IsString)
        {
            return end;
        }

        if (column.IsDateOrTime)
        {
            return cell.AsInstant(end) is null ? open : end;
        }

        return LeadingNumber().Match(end.AsString()) is { Success: true } number ? InputValue.Of(number.Value.Trim(), end.Path) : open;
    }

    private Filter HasAll(InputValue list)
    {
        if (cell.IsArray || column.Type.IsJsonPart)
        {
            return column.Leaf(Op.HasAll, list);
        }

        return list.Items().DistinctBy(item => item.Json.GetRawText()).Skip(1).Any() ? cell.Nothing() : cell.OneOf(list);
    }

    private static InputValue Trimmed(InputValue value) => value.IsString ? InputValue.Of(value.AsString().Trim(), value.Path) : value;

    /// <summary>What JavaScript's <c>parseFloat</c> reads.</summary>
    [GeneratedRegex(@"^\s*[-+]?([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][-+]?[0-9]+)?")]
    private static partial Regex LeadingNumber();
}
