using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.Prime;

/// <summary>Reads the lazy-load event of a PrimeNG, PrimeReact or PrimeVue table.</summary>
internal static class PrimeRequestReader
{
    public static Query Read(InputValue body, Grid grid)
    {
        var window = ReadWindow(body, grid.Limits);
        return TableRequest.Read(body, grid, context => PrimeDialect.ReadEvent(body, context), ReadSort(body), window).Query;
    }

    // With virtual scrolling the range is what moves, and 'rows' may still be the paginator's.
    private static ClientWindow ReadWindow(InputValue body, Limits limits)
    {
        if (!body["last"].IsNull)
        {
            return new(WindowReader.Range(body["first"], body["last"]));
        }

        var first = WindowReader.Position(body["first"], min: 0) ?? 0;
        var rows = body["rows"];
        return rows.IsNull ? ClientWindow.All(first, rows.Path, limits) : new(WindowReader.Sized(first, rows, limits));
    }

    private static ClientSort ReadSort(InputValue body)
    {
        // nullSortOrder is a table setting in PrimeReact and PrimeVue: 1 puts nulls last in both directions.
        bool? nullsFirst = ReadSign(body["nullSortOrder"]) is 1 ? false : null;
        SortItem? ReadItem(InputValue field, InputValue order) =>
            field.IsBlank() || ReadSign(order) is 0 ? null : new(FieldName.Read(field), ReadSign(order) is -1, nullsFirst);

        var multiSort = body["multiSortMeta"];
        if (!multiSort.OptionalItems().Any())
        {
            return new(ReadItem(body["sortField"], body["sortOrder"]) is { } only ? [only] : [], body["sortField"].Path);
        }

        if (multiSort.Items().FirstOrDefault(item => !item.Has("field")) is { IsMissing: false } other)
        {
            throw other.Expected("an object with field and order");
        }

        return new([.. multiSort.Items().Select(item => ReadItem(item["field"], item["order"])).OfType<SortItem>()], multiSort.Path);
    }

    private static long? ReadSign(InputValue order)
    {
        var sign = order.OptionalInteger();
        if (sign is < -1 or > 1)
        {
            throw order.Expected("1, -1 or 0");
        }

        return sign;
    }
}
