using GridApi.Core.Binding;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Columns;

/// <summary>A table's search across columns: a row matches when one of its searched cells does.</summary>
internal sealed class ClientSearch(IReadOnlyList<Field> fields, DialectContext context)
{
    /// <summary>Searches the request's <c>searchFields</c>, or else the table's columns, or else all searchable fields.</summary>
    public static ClientSearch Of(IEnumerable<FieldName>? columns, DialectContext context) =>
        context.SearchFields.Count > 0 || columns is null
            ? new(SearchedFields.Find(context.SearchFields, new(context.Grid, context.Zone), forQuickFilter: true), context)
            : Among(columns, context);

    /// <summary>Searches a request's <c>globalFilterFields</c>, where it has them.</summary>
    public static ClientSearch Of(InputValue columns, DialectContext context) =>
        Of(columns.IsNull ? null : columns.Items().Select(FieldName.Read), context);

    /// <summary>
    /// Searches the table's columns, skipping those that are not searchable fields, since the table cannot know which are.
    /// </summary>
    public static ClientSearch Among(IEnumerable<FieldName> columns, DialectContext context)
    {
        var names = columns.DistinctBy(name => name.Text).Take(MaxColumns(context.Grid) + 1).ToList();
        if (names.Count > MaxColumns(context.Grid))
        {
            throw RequestException.Limit(names[^1].Path, CountLimit.Nodes.Of("searched columns").TooMany(context.Grid.Limits));
        }

        var found = names.Select(name => FindField(name, context.Grid)).OfType<Field>().DistinctBy(field => field.Name);
        return new([.. found.Where(field => field.IsSearchable || field.IsSearchableByType)], context);
    }

    /// <summary>How many columns a table may have: the grid's fields, and paths up to the limit <c>nodes</c>.</summary>
    public static int MaxColumns(Grid grid) => grid.Fields.Count + grid.Limits.Nodes;

    /// <summary>The field or path that a table's column shows, or null for a column of the table's own, such as a button.</summary>
    public static Field? FindField(FieldName name, Grid grid)
    {
        try
        {
            return NameResolver.FindField(name, grid);
        }
        catch (RequestException error) when (error.Code == ErrorCode.InvalidRequest)
        {
            return null;
        }
    }

    /// <summary>Some cell's text contains, starts with, ends with or equals the value.</summary>
    public Filter Match(Op op, InputValue value, ClientText rules)
    {
        // A leaf cannot name a field that is searchable but not filterable, so a search covers such fields.
        var needsSearch = op is Op.Contains && fields.Any(field => !field.IsFilterable);
        var search = needsSearch ? new SearchFilter(value.Path, [value.AsScalarText()]) { FoldsLikeBrowser = true } : null;
        return AnyOf(value.Path, [.. ColumnsAt(value).Select(column => rules.Match(column, op, value)), search]);
    }

    /// <summary>Matches a row where some searched cell passes the predicate. Errors are reported at the operator's path.</summary>
    public Filter Any(InputValue op, Func<ClientColumn, Filter?> predicate) => AnyOf(op.Path, ColumnsAt(op).Select(predicate));

    private IEnumerable<ClientColumn> ColumnsAt(InputValue input) => fields
        .Where(field => field.IsFilterable)
        .Select(field => new ClientColumn(new(field.Name, input.Path), new FieldOperand(field), input.Path, input))
        .Where(ClientText.AppliesTo);

    private Filter AnyOf(InputPath path, IEnumerable<Filter?> matches) => ClientColumn.Join(path, Junction.Or, matches) is { } found
        ? found with { IsOneCondition = true, IsKeptByFacets = true }
        : context.Constant(path, matchesAll: false);
}
