using GridApi.Core.Errors;
using GridApi.Core.Grids;
using GridApi.Core.Grids.Conditions;
using GridApi.Core.Queries;

namespace GridApi.Core.Binding.Grouping;

/// <summary>Resolves groups, aggregates and pivots. It also returns the filter and sort for the rows inside the opened group.</summary>
internal static class GroupBinder
{
    public static (BoundGroups Groups, Condition Filter, IReadOnlyList<SortItem> LeafSort) Bind(
        Query query, GroupQuery requested, Condition filter, BindingScope scope)
    {
        if (requested.Keys.Count > requested.By.Count)
        {
            throw requested.Keys[requested.By.Count].Invalid("There are more keys than fields to group by. Send at most one key for each.");
        }

        if (requested is { PivotBy: [var pivot, ..], Aggregates: [] })
        {
            throw RequestException.Invalid(pivot.Field.Path, "A pivot's columns hold aggregates. Add one to 'aggregates'.");
        }

        var keyBinder = new GroupKeyBinder(requested.Options, scope);
        var by = requested.By.Select(keyBinder.Bind).ToList();
        var aggregates = requested.Aggregates.Select(item => BindAggregate(item, scope)).ToList();
        RejectClashes(requested, by, aggregates);

        // From here on, an aggregate's default name starts with its field's canonical name, however the request wrote it.
        var named = requested.Aggregates.Zip(aggregates, (item, bound) => item with { As = bound.Name });
        requested = requested with { Aggregates = [.. named] };
        var groups = new BoundGroups(requested, by, aggregates)
        {
            PivotBy = [.. requested.PivotBy.Select(keyBinder.Bind)],
            TotalsFilter = filter,
            SourceOrder = SortBinder.Bind([], scope),
        };
        var sortBinder = new GroupSortBinder(groups, scope);
        return (
            groups with { Sort = sortBinder.ForGroups(query.Sort), Having = HavingBinder.Bind(query, groups, scope) },
            Condition.All([filter, .. by.Zip(requested.Keys, keyBinder.RowsOfGroup)]),
            sortBinder.ForLeaves(query.Sort));
    }

    private static BoundAggregate BindAggregate(AggregateItem item, BindingScope scope)
    {
        var field = scope.FindField(item.Field);
        var function = item.Function;
        if (function.InputOf(new FieldOperand(field)) is not { } input)
        {
            var kind = field.Type.Kind.ToString().ToLowerInvariant();
            throw RequestException.Invalid(
                item.Path,
                $"'{function.Name}' does not apply to the {kind} field {ErrorText.Quote(field.Name)}. " +
                $"It takes {function.ApplicableTypes}.");
        }

        return new(item.As ?? $"{field.Name}_{function.Name}", field, function, input);
    }

    // Browser grids name an aggregate after its column, even one that they group by. The option OnNameClash allows that.
    private static void RejectClashes(GroupQuery requested, List<GroupKey> by, List<BoundAggregate> aggregates)
    {
        HashSet<string> takenNames = requested.Options.OnNameClash is NameClash.Refuse ? [.. by.Select(key => key.Name)] : [];
        foreach (var (item, name) in requested.Aggregates.Zip(aggregates.Select(aggregate => aggregate.Name)))
        {
            if (RowMembers.IsReserved(name) || !takenNames.Add(name))
            {
                throw RequestException.Invalid(
                    item.Path, $"A group's row already has a member {ErrorText.Quote(name)}. Give this aggregate another name.");
            }
        }
    }
}
