using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.DataTables;

/// <summary>One of a request's <c>columns</c>, and the field that it shows.</summary>
/// <param name="Input">The column as it was sent.</param>
/// <param name="Name">The name that it goes by, or null where it has none.</param>
/// <param name="Field">The field of that name, or null for a column of the table's own, such as a button.</param>
internal sealed partial record DataTablesColumn(InputValue Input, FieldName? Name, Field? Field)
{
    // What DataTables sends in place of a function.
    public const string Function = "function";

    /// <summary>Where the table reads the cell in a row that is an array.</summary>
    public int? Index { get; private init; }

    /// <summary>The members that lead to the cell in a row that is an object. It is empty where <c>data</c> names no field.</summary>
    public IReadOnlyList<string> Steps { get; private init; } = [];

    public bool IsSearchable => Input["searchable"].OptionalBoolean() ?? true;

    /// <summary>
    /// Reads the columns. A column that has only an index shows the field at that position in <c>fields</c>, or else in the grid.
    /// </summary>
    public static List<DataTablesColumn> ReadAll(InputValue columns, IReadOnlyList<FieldName>? fields, Grid grid)
    {
        if (columns.IsArray && columns.Json.GetArrayLength() > ClientSearch.MaxColumns(grid))
        {
            throw RequestException.Limit(columns.Path, CountLimit.Nodes.Of("columns beyond the grid's fields").TooMany(grid.Limits));
        }

        List<string> byIndex = [.. fields?.Select(name => name.Text) ?? grid.Fields.Select(field => field.Name)];
        return [.. columns.OptionalItems().Select(column => Read(column, byIndex, grid))];
    }

    /// <summary>The column at an index that the request gives.</summary>
    public static DataTablesColumn At(InputValue index, IReadOnlyList<DataTablesColumn> columns)
    {
        var position = index.AsInteger();
        if (position < 0 || position >= columns.Count)
        {
            throw index.Invalid($"There is no column {position}, since 'columns' has {columns.Count}. Give an index into it, from 0.");
        }

        return columns[(int)position];
    }

    /// <summary>The field's name in a <c>data</c> option, where a backslash keeps a dot from leading into a nested object.</summary>
    public static FieldName Unescape(InputValue data) =>
        new(data.AsString(expected: "a field's name").Replace(@"\.", ".", StringComparison.Ordinal), data.Path);

    /// <summary>The index that a <c>data</c> option holds, or null. Outside JSON it arrives as text.</summary>
    public static int? IndexOf(InputValue data) =>
        data.Kind is JsonValueKind.Number or JsonValueKind.String
        && int.TryParse(data.AsScalarText(), NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? index
            : null;

    private static DataTablesColumn Read(InputValue column, List<string> byIndex, Grid grid)
    {
        if (!column.IsObject)
        {
            throw column.Expected("a column, which is an object");
        }

        DataTablesColumn Named(FieldName? name) => new(column, name, name is null ? null : ClientSearch.FindField(name, grid));

        var data = column["data"];
        var index = data.IsString && grid.Fields.Find(data.AsString()) is not null ? null : IndexOf(data);
        if (index >= ClientSearch.MaxColumns(grid))
        {
            throw data.Invalid($"This index is too high. Give one below {ClientSearch.MaxColumns(grid)}, or a field's name.");
        }

        var byData = Named(index is null && data.IsString && !data.IsBlank() ? Unescape(data) : null);
        if (byData.Field is not null)
        {
            return byData with { Steps = [.. Dot().Split(data.AsString()).Select(step => Unescape(InputValue.Of(step, data.Path)).Text)] };
        }

        if (!column["name"].IsBlank())
        {
            return Named(FieldName.Read(column["name"])) with { Index = index };
        }

        return (index < byIndex.Count ? Named(new(byIndex[index.Value], data.Path)) : byData) with { Index = index };
    }

    [GeneratedRegex(@"(?<!\\)\.")]
    private static partial Regex Dot();
}
