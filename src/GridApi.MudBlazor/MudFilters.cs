using System.Collections;
using GridApi.Core.Composing;
using MudBlazor;

namespace GridApi;

/// <summary>Translates a column's filter into the condition that keeps the rows that <c>MudDataGrid</c> keeps in memory.</summary>
internal static class MudFilters
{
    public static GridFilter Of<T>(IFilterDefinition<T> definition)
    {
        if (definition.Column?.PropertyName is not { } path || definition.Operator is not { } op)
        {
            return GridFilter.Empty;
        }

        // A filter without a value is one that the user has not finished.
        var field = GridFilter.Optional(MemberNames.Of(typeof(T), path));
        if (!definition.FieldType.IsString)
        {
            return OfValue(field, op, definition.Value);
        }

        var ignoresCase = definition.Column.DataGrid?.FilterCaseSensitivity is DataGridFilterCaseSensitivity.CaseInsensitive;
        return OfText(field, op, definition.Value?.ToString(), ignoresCase);
    }

    private static GridFilter OfText(FilterField field, string op, string? text, bool ignoresCase)
    {
        var compared = field.IgnoreCase(ignoresCase);
        return op switch
        {
            FilterOperator.String.Empty => field.IsBlank(),
            FilterOperator.String.NotEmpty => field.IsNotBlank(),
            _ when text is null => GridFilter.Empty,
            FilterOperator.String.Contains => compared.Contains(text),
            FilterOperator.String.Equal => compared.Eq(text),
            FilterOperator.String.StartsWith => compared.StartsWith(text),
            FilterOperator.String.EndsWith => compared.EndsWith(text),

            // In MudDataGrid a null text passes no comparison, not even a negative one.
            FilterOperator.String.NotContains => compared.NotContains(text).And(field.IsNotNull()),
            FilterOperator.String.NotEqual => compared.Ne(text).And(field.IsNotNull()),
            _ => throw Unknown(op),
        };
    }

    // The operators of enums, booleans, dates and GUIDs have the same texts where they mean the same.
    private static GridFilter OfValue(FilterField field, string op, object? value) => op switch
    {
        FilterOperator.Number.Empty => field.IsNull(),
        FilterOperator.Number.NotEmpty => field.IsNotNull(),
        FilterOperator.Number.Equal or FilterOperator.DateTime.Is or FilterOperator.Guid.Equal => field.Eq(value),
        FilterOperator.Number.NotEqual or FilterOperator.DateTime.IsNot or FilterOperator.Guid.NotEqual => field.Ne(value),
        FilterOperator.Number.GreaterThan or FilterOperator.DateTime.After => field.Gt(value),
        FilterOperator.Number.GreaterThanOrEqual or FilterOperator.DateTime.OnOrAfter => field.Ge(value),
        FilterOperator.Number.LessThan or FilterOperator.DateTime.Before => field.Lt(value),
        FilterOperator.Number.LessThanOrEqual or FilterOperator.DateTime.OnOrBefore => field.Le(value),
        FilterOperator.Enum.IsAnyOf => field.In((value as IEnumerable)?.Cast<object?>().ToList() is [_, ..] chosen ? chosen : null),
        _ => throw Unknown(op),
    };

    private static NotSupportedException Unknown(string op) =>
        new($"GridApi has no operator for MudDataGrid's '{op}'. Pass that condition in the 'filter' argument instead.");
}
