using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Entries;

/// <summary>
/// A condition in SQL's three-valued logic, as two canonical filters. NOT is true where its operand is false, that is, outside the
/// operand's <see cref="IsNotFalse"/>. Only one of the two ends up in the tree, so it stays the size and the shape that was sent.
/// </summary>
/// <param name="IsTrue">The rows where it is true.</param>
/// <param name="IsNotFalse">The rows where it is true or unknown.</param>
/// <param name="Conditions">How many conditions each of them holds.</param>
internal sealed record ThreeValuedFilter(Filter IsTrue, Filter IsNotFalse, long Conditions = 1)
{
    /// <summary>A test that is never unknown.</summary>
    public static ThreeValuedFilter Known(Filter test) => new(test, test);

    /// <summary>The entry's test, which is unknown where its cell is null or the <paramref name="other"/> field's cell is.</summary>
    public static ThreeValuedFilter Of(ClientCondition entry, InputValue value, ClientCondition? other = null)
    {
        var test = entry.Test(value);
        if (!entry.Op.TakesValue())
        {
            return Known(test);
        }

        return entry.Operator.IsNegated || entry.Op != entry.Op.Positive()
            ? new(entry.AndNotNull(other?.AndNotNull(test) ?? test), test)
            : new(test, entry.OrNull(other?.OrNull(test) ?? test));
    }

    /// <summary>Leaves out the members that dropped out, and is null when none is left.</summary>
    public static ThreeValuedFilter? Join(InputPath path, Junction junction, IEnumerable<ThreeValuedFilter?> members) =>
        members.OfType<ThreeValuedFilter>().ToList() is { Count: > 0 } kept
            ? new(
                new GroupFilter(path, junction, kept.ConvertAll(member => member.IsTrue)),
                new GroupFilter(path, junction, kept.ConvertAll(member => member.IsNotFalse)),
                kept.Sum(member => member.Conditions))
            : null;

    /// <summary>True where an odd number of members is. That repeats each member, so it stops at the limit on nodes.</summary>
    public static ThreeValuedFilter Xor(InputPath path, ReadOnlySpan<ThreeValuedFilter> members, int maxNodes)
    {
        if (members is [var only])
        {
            return only;
        }

        var half = members.Length / 2;
        var (left, right) = (Xor(path, members[..half], maxNodes), Xor(path, members[half..], maxNodes));
        ThreeValuedFilter? OnlyFirst(ThreeValuedFilter first, ThreeValuedFilter second) =>
            Join(path, Junction.And, [first, second.Not(path)]);
        var either = Join(path, Junction.Or, [OnlyFirst(left, right), OnlyFirst(right, left)])!;
        return either.Conditions <= maxNodes ? either : throw RequestException.Limit(
            path, $"Written with 'and' and 'or', this 'xor' has too many conditions: the limit 'nodes' is {maxNodes}. Send fewer.");
    }

    public ThreeValuedFilter Not(InputPath path) =>
        new(new NotFilter(path, IsNotFalse) { IsFlag = true }, new NotFilter(path, IsTrue) { IsFlag = true }, Conditions);
}
