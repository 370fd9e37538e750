using GridApi.Core.Dialects.Columns;
using GridApi.Core.Filters;
using GridApi.Core.Input;
using GridApi.Core.Schema;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>Translates a set filter. Its keys are case-insensitive text, and a null key matches every blank cell.</summary>
internal sealed class AgGridSet(ClientColumn column)
{
    // Up to this many whole seconds are tested as ranges, which an index serves.
    private const int MaxSecondRanges = 100;

    public Filter Read(InputValue values)
    {
        var isNegated = !column.Operator.IsNull && column.Operator.AsOperator("isAnyOf", "isNoneOf") == "isNoneOf";
        var isTimestamp = column.Type.Kind is FieldType.Timestamp or FieldType.Timestamptz;
        var byIsRange = values.Items().Where(key => !key.IsNull).ToLookup(key => isTimestamp && ClientTime.IsWholeSecond(key));
        var listed = column.Any(
            [.. Listed([.. byIsRange[false]], values), values.Items().Any(key => key.IsNull) ? column.Leaf(Op.IsBlank) : null]);

        var chosen = column.Any([ClientColumn.AsOneCondition(listed), .. WholeSeconds([.. byIsRange[true]], values)]);
        return isNegated ? column.Not(chosen) with { IsOneCondition = chosen.IsOneCondition } : chosen;
    }

    // The key omits the cell's fraction of a second. A few keys become ranges, which each count towards the limits. Many become one list.
    private IEnumerable<Filter?> WholeSeconds(List<InputValue> keys, InputValue values) => keys.Count <= MaxSecondRanges
        ? keys.Select(key => ClientColumn.AsOneCondition(ClientTime.Second(column, key).Compare(Op.Eq)))
        : [column.OneOf(keys, values) with { IgnoresFraction = true }];

    private IEnumerable<Filter> Listed(List<InputValue> keys, InputValue values)
    {
        yield return column.OneOf(keys, values, ignoreCase: true);

        // The key "5" stands for the json number as well as for the text.
        if (column.Type.Kind is FieldType.Json
            && keys.Select(AsBooleanOrNumber).Where(value => !value.IsString).ToList() is { Count: > 0 } typed)
        {
            yield return column.OneOf(typed, values);
        }
    }

    private static InputValue AsBooleanOrNumber(InputValue key) =>
        bool.TryParse(key.AsScalarText(), out var flag) ? InputValue.Of(flag, key.Path) : ClientColumn.AsNumber(key);
}
