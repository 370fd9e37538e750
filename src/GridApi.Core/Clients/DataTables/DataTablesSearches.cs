using GridApi.Core.Dialects.Columns;
using GridApi.Core.Dialects.Translating;
using GridApi.Core.Filters;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;

namespace GridApi.Core.Clients.DataTables;

/// <summary>Reads all that filters a request of DataTables: its searches, SearchBuilder and ColumnControl. All must hold.</summary>
internal sealed class DataTablesSearches(IReadOnlyList<DataTablesColumn> columns, DialectContext context)
{
    private readonly SmartSearch smartSearch = new(context.Grid.Limits);

    public Filter? Read(InputValue request)
    {
        var search = request["search"];
        var groups = search["groups"].OptionalItems().Concat(search["groupsFixed"].OptionalItems());
        return ClientColumn.Join(search.Path, Junction.And,
        [
            .. TextsOf(search).Select(ReadGlobal),
            .. groups.Select(ReadGroup),
            .. columns.SelectMany(ReadColumn),
            new SearchBuilderReader(columns, context).Read(request["searchBuilder"]),
        ]);
    }

    private Filter? ReadGlobal(InputValue text) =>
        ReadAcrossColumns(ClientSearch.Of(columns.Count == 0 ? null : SearchableNames(columns), context), text);

    private Filter? ReadGroup(InputValue group)
    {
        var chosen = group["columns"].Items().Select(index => DataTablesColumn.At(index, columns));
        var search = ClientSearch.Among(SearchableNames(chosen), context);
        return ReadAcrossColumns(search, group.Has("name") ? FixedText(group) : group["term"]);
    }

    private Filter? ReadAcrossColumns(ClientSearch search, InputValue text) =>
        smartSearch.Read(text, word => search.Match(Op.Contains, word, SmartSearch.TextRules));

    private IEnumerable<Filter?> ReadColumn(DataTablesColumn column)
    {
        // An unknown field is an error only once it is searched, since the column may show no field, as a button does.
        ClientCell CellFor(InputValue op)
        {
            var name = column.Name ?? throw op.Invalid("This column shows no field to search. Give it a field's name in 'data' or 'name'.");
            return new(ClientCell.FindColumn(name, op.Path, op, context), context);
        }

        var searches = TextsOf(column.Input["search"]).Select(text =>
            smartSearch.Read(text, word => CellFor(new(default, text.Path)).Match(Op.Contains, word, SmartSearch.TextRules)));
        return [.. searches, .. ColumnControlReader.Read(column.Input["columnControl"], CellFor)];
    }

    /// <summary>The texts of a <c>search</c> member: its own, where that is filled in, and those of its fixed searches.</summary>
    private static IEnumerable<InputValue> TextsOf(InputValue search)
    {
        if (!search.IsNull && !search.IsObject)
        {
            throw search.Expected("an object with the search text as its value");
        }

        var text = search["value"];
        if (!text.IsBlank() && search["regex"].OptionalBoolean() is true)
        {
            throw search["regex"].Invalid("A search cannot be a regular expression. Search for words, or use SearchBuilder.");
        }

        return search["fixed"].OptionalItems().Select(FixedText).Prepend(text).Where(term => !term.IsBlank());
    }

    private static InputValue FixedText(InputValue search)
    {
        var term = search["term"];
        if (term.IsMissing || (term.IsString && term.AsString() == DataTablesColumn.Function))
        {
            throw term.Invalid("A fixed search needs a text, since a function runs only in the browser. Send a text, or a 'filter'.");
        }

        return term;
    }

    private static IEnumerable<FieldName> SearchableNames(IEnumerable<DataTablesColumn> columns) =>
        columns.Where(column => column is { Field: not null, IsSearchable: true }).Select(column => column.Name!);
}
