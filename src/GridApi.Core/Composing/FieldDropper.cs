using GridApi.Core.Dialects.Gridless;
using GridApi.Core.Filters;

namespace GridApi.Core.Composing;

/// <summary>
/// Removes the conditions on some fields from a filter, so that the result still matches every row that the filter did. A removed
/// condition is replaced by true, or by false under an odd number of negations; <c>constant</c> holds that value. It is then folded
/// into its parents. In this class null stands for that constant, not for a filter that drops out.
/// </summary>
internal sealed class FieldDropper(IReadOnlyList<string> names)
{
    public Filter? Drop(Filter? filter) => filter is null ? null : Drop(filter, prefix: "", constant: true);

    private Filter? Drop(Filter filter, string prefix, bool constant) => filter switch
    {
        GroupFilter group => DropFromGroup(group, prefix, constant),
        NotFilter not => FilterNormalizer.Negate(not.Path, Drop(not.Inner, prefix, !constant)),
        _ when FilterNames.UsedBy(filter).Any(used => names.Any(name => FilterNames.IsAtOrUnder(prefix + used, name))) => null,
        RelationFilter { Inner: { } inner } related => DropFromRelated(related, inner, prefix, constant != related.IsNone),
        _ => filter,
    };

    // True decides an OR and false decides an AND. In the other two cases the constant changes nothing.
    private Filter? DropFromGroup(GroupFilter group, string prefix, bool constant)
    {
        var items = group.Items.Select(item => Drop(item, prefix, constant)).ToList();
        return constant == (group.Junction is Junction.Or) && items.Exists(item => item is null)
            ? null
            : FilterNormalizer.Join(group.Path, group.Junction, items);
    }

    // With true inside, it still matters whether there are related rows. With false inside, it does not.
    private RelationFilter? DropFromRelated(RelationFilter related, Filter inner, string prefix, bool innerConstant)
    {
        var remaining = Drop(inner, $"{prefix}{related.Relation.Text}.", innerConstant);
        return remaining is not null || innerConstant ? related with { Inner = remaining } : null;
    }
}
