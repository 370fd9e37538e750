using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Queries;
using GridApi.Core.Schema;

namespace GridApi.Core.Binding.Grouping;

/// <summary>
/// A request has one sort for all levels. This splits it into the items that order groups, and those that order the rows inside them (the
/// leaves).
/// </summary>
internal sealed class GroupSortBinder(BoundGroups groups, BindingScope scope)
{
    public List<SortItem> ForGroups(IReadOnlyList<SortItem> sort) =>
        [.. sort.Where(item => item.Rank is null).Select(ForGroups).OfType<SortItem>()];

    /// <summary>The items that order leaves. Unknown names stay, to be rejected as in any sort.</summary>
    public List<SortItem> ForLeaves(IReadOnlyList<SortItem> sort) => [.. sort.Where(item => OrdersLeaves(item.Field.Text))];

    private bool OrdersLeaves(string name)
    {
        if (name is BoundGroups.KeyName or BoundGroups.CountName)
        {
            return false;
        }

        var aggregate = FindAggregate(name) ?? FindPivotAggregate(name);
        if (aggregate is null)
        {
            return true;
        }

        // An aggregate's name orders leaves only where they are listed, and only if it is a field's name too.
        return !groups.Query.ListsGroups && (name == aggregate.Field.Name || scope.Grid.Fields.Find(name) is not null);
    }

    private SortItem? ForGroups(SortItem item)
    {
        var name = item.Field.Text;
        var level = groups.Level;
        var (target, type) = name switch
        {
            BoundGroups.CountName => (name, DataType.Numeric),
            BoundGroups.KeyName => (name, level?.Operand.Type),
            _ when FindAggregate(name) is { } aggregate => (aggregate.Name, aggregate.Type),
            _ when name != level?.Name && FindPivotAggregate(name) is { } aggregate => (name, aggregate.Type),
            _ => (BoundGroups.KeyName, scope.FindField(item.Field).Name == level?.Field.Name ? level.Operand.Type : null),
        };
        if (type is null)
        {
            return null;
        }

        if (item.Absolute && !type.IsNumber)
        {
            throw RequestException.Invalid(item.Field.Path, $"{ErrorText.Quote(name)} is no number. Remove 'absolute'.");
        }

        return item with { Field = item.Field with { Text = target } };
    }

    private BoundAggregate? FindAggregate(string name) =>
        groups.Aggregates.FirstOrDefault(aggregate => aggregate.Name == name)
        ?? (scope.Grid.Fields.Find(name) is null ? FindAggregateInAnyCase(name) : null);

    private BoundAggregate? FindAggregateInAnyCase(string name) =>
        new NameIndex<BoundAggregate>(groups.Aggregates, aggregate => aggregate.Name).Find(name);

    private BoundAggregate? FindPivotAggregate(string name) => groups.Query.PivotedIn(name) is { } item ? FindAggregate(item.Name) : null;
}
