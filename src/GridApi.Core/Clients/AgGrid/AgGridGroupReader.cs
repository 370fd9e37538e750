using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Aggregates;
using GridApi.Core.Grids.Contracts;
using GridApi.Core.Input;
using GridApi.Core.Queries;
using GridApi.Core.Requests;

namespace GridApi.Core.Clients.AgGrid;

/// <summary>Reads the row groups, value columns and pivots of AG Grid's server-side row model.</summary>
internal sealed class AgGridGroupReader
{
    private const string GroupColumn = "ag-Grid-AutoColumn";

    private static readonly Aggregate[] Functions = [new Count("count", includesNulls: true)];

    /// <summary>For a column's id, the name to sort by at this group level, or null where a sort on it has no effect here.</summary>
    private readonly Dictionary<string, string?> sortedAs = [];

    public AgGridGroupReader(InputValue body, Grid grid, IDialect dialect)
    {
        FilterModel = body["filterModel"];
        var isPivotMode = body["pivotMode"].OptionalBoolean() ?? false;
        var grouped = ReadColumns(body["rowGroupCols"]);
        var keys = GroupReader.ItemsOf(body["groupKeys"]);
        var values = ReadColumns(body["valueCols"]).FindAll(column => !column.Input["aggFunc"].IsNull);
        var pivoted = ReadColumns(body["pivotCols"]).FindAll(_ => isPivotMode && values.Count > 0);
        sortedAs[GroupColumn] = keys.Count < grouped.Count ? BoundGroups.KeyName : null;
        if (grouped.Count + values.Count == 0 && !isPivotMode)
        {
            return;
        }

        // An aggregate is named after its field. A second one on the same field is named after its column's id.
        HashSet<string> fields = [];
        Groups = new()
        {
            Options = new()
            {
                // AG Grid would expand a group with a null key by sending the request for the root.
                TreatsNullAsEmpty = true,
                OnNameClash = NameClash.KeepKey,
                HasOnlyPivotColumns = true,
                EscapesSeparator = true,
            },
            By = grouped.ConvertAll(column => column.ToGroupField() with { Name = column.Field.Text }),
            Keys = grouped.Count == 0 ? [] : ReadKeys(keys, grouped),
            Aggregates = values.ConvertAll(column => new AggregateItem(
                column.Field,
                Aggregate.Read(column.Input["aggFunc"], [.. Functions, .. grid.Extensions.Aggregates]),
                pivoted.Count == 0 && fields.Add(column.Field.Text) ? column.Field.Text : column.Id,
                column.Input.Path)),
            PivotBy = pivoted.ConvertAll(column => column.ToGroupField()),
            Separator = ReadSeparator(body["pivotSeparator"]),
            HidesLeaves = isPivotMode,
            Having = grouped.Count > 0 || isPivotMode ? GroupReader.ReadHaving(body) : [],
            WantsTotals = keys.Count == 0 && (body["needsGrandTotal"].OptionalBoolean() ?? body["startRow"].OptionalInteger() is null or 0),
        };
        MapSortNames(Groups, grouped, values);

        // The filters of value columns are then about the groups' aggregates, and not about rows.
        if (body["groupAggFiltering"].OptionalBoolean() is true && grouped.Count > 0 && pivoted.Count == 0 && FilterModel.IsObject)
        {
            var byIsAggregate = FilterModel.Members().ToLookup(member => Groups.Aggregates.Any(item => item.Name == member.Name));
            var model = InputValue.ObjectOf(byIsAggregate[true], FilterModel.Path);
            Groups = Groups with { Having = [.. Groups.Having, context => dialect.Read(model, context)] };
            FilterModel = InputValue.ObjectOf(byIsAggregate[false], FilterModel.Path);
        }

        // Filters on pivot columns are split from those on fields. Over the limit on aggregates this is skipped: the request is
        // rejected anyway, and matching the names would take long.
        if (pivoted.Count > 0 && values.Count <= grid.Limits.Aggregates && FilterModel.IsObject)
        {
            var byIsPivot = FilterModel.Members()
                .ToLookup(member => grid.Fields.Find(member.Name) is null && Groups.PivotedIn(member.Name) is not null);
            if (byIsPivot[true].Any())
            {
                var model = InputValue.ObjectOf(byIsPivot[true], FilterModel.Path);
                List<string> names = [.. byIsPivot[true].Select(member => member.Name)];
                Groups = Groups with { PivotFilter = (names, context => dialect.Read(model, context)) };
            }

            FilterModel = InputValue.ObjectOf(byIsPivot[false], FilterModel.Path);
        }
    }

    /// <summary>The grouping that is asked for, or null where the grid neither groups nor aggregates.</summary>
    public GroupQuery? Groups { get; }

    /// <summary>The request's filter model, without the filters on pivot columns.</summary>
    public InputValue FilterModel { get; }

    public ClientSort Resolve(ClientSort sort) => sort.Renamed(id => sortedAs.GetValueOrDefault(id, id));

    private void MapSortNames(GroupQuery groups, List<Column> grouped, List<Column> values)
    {
        foreach (var (column, aggregate) in values.Zip(groups.Aggregates))
        {
            sortedAs[column.Id] = groups.ListsGroups ? aggregate.Name : column.Field.Text;
        }

        foreach (var (depth, column) in grouped.Index())
        {
            var sortName = depth == groups.Keys.Count ? BoundGroups.KeyName : null;
            sortedAs[$"{GroupColumn}-{column.Id}"] = sortName;
            sortedAs[column.Id] = sortName ?? sortedAs.GetValueOrDefault(column.Id);
        }
    }

    private static List<Column> ReadColumns(InputValue list) => GroupReader.ItemsOf(list).ConvertAll(column =>
    {
        var field = FieldName.Read(column["field"].IsNull ? column["id"] : column["field"]);
        var id = column["id"].OptionalString() ?? field.Text;
        return AgGridDatePart.Find(id) is var (source, part)
            ? new Column(id, field with { Text = source }, column, part)
            : new Column(id, field, column);
    });

    private static List<InputValue> ReadKeys(List<InputValue> keys, List<Column> grouped) =>
        [.. keys.Select((key, depth) => grouped.ElementAtOrDefault(depth)?.Part?.ReadKey(key) ?? key)];

    private static string ReadSeparator(InputValue input) => input.OptionalString() switch
    {
        null => "_",
        { Length: > 0 and <= 8 } text when text.All(mark => mark is > ' ' and <= '~' && !char.IsAsciiLetterOrDigit(mark)) => text,
        _ => throw input.Expected("1 to 8 ASCII punctuation marks, such as '|'"),
    };

    private sealed record Column(string Id, FieldName Field, InputValue Input, AgGridDatePart? Part = null)
    {
        public GroupField ToGroupField() => new(Field, Part?.Bucket) { FormatKey = Part is null ? null : Part.FormatKey };
    }
}
