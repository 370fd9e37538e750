using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Input;

namespace GridApi.Core.Dialects.Translating;

/// <summary>
/// A condition in SQL's three-valued logic (true, false, unknown), held as two ordinary filters: where it is true, and where it is not
/// false. NOT negates and swaps the two. Only one ends up in the final tree, which therefore has the size and shape of the client's
/// filter.
/// </summary>
/// <param name="IsTrue">The rows where it is true.</param>
/// <param name="IsNotFalse">The rows where it is true or unknown.</param>
/// <param name="Conditions">How many conditions each of them holds.</param>
internal sealed record ThreeValuedFilter(Filter IsTrue, Filter IsNotFalse, long Conditions = 1)
{
    /// <summary>A predicate that is never unknown.</summary>
    public static ThreeValuedFilter Known(Filter predicate) => new(predicate, predicate);

    /// <summary>
    /// The condition's predicate, which is unknown where its cell or the <paramref name="other"/> field's cell is null.
    /// </summary>
    public static ThreeValuedFilter Of(ClientCondition condition, InputValue value, ClientCondition? other = null)
    {
        var predicate = condition.Predicate(value);
        if (!condition.Op.TakesValue())
        {
            return Known(predicate);
        }

        return condition.Operator.IsNegated || condition.Op != condition.Op.Positive()
            ? new(condition.AndNotNull(other?.AndNotNull(predicate) ?? predicate), predicate)
            : new(predicate, condition.OrNull(other?.OrNull(predicate) ?? predicate));
    }

    /// <summary>Joins the members that are not null, or gives null if none is left.</summary>
    public static ThreeValuedFilter? Join(InputPath path, Junction junction, IEnumerable<ThreeValuedFilter?> members) =>
        members.OfType<ThreeValuedFilter>().ToList() is { Count: > 0 } remaining
            ? new(
                new GroupFilter(path, junction, remaining.ConvertAll(member => member.IsTrue)),
                new GroupFilter(path, junction, remaining.ConvertAll(member => member.IsNotFalse)),
                remaining.Sum(member => member.Conditions))
            : null;

    /// <summary>
    /// True where an odd number of members is true. Expanding XOR repeats each member, so it stops at the limit on nodes.
    /// </summary>
    public static ThreeValuedFilter Xor(InputPath path, ReadOnlySpan<ThreeValuedFilter> members, int maxNodes)
    {
        if (members is [var only])
        {
            return only;
        }

        var half = members.Length / 2;
        var left = Xor(path, members[..half], maxNodes);
        var right = Xor(path, members[half..], maxNodes);
        ThreeValuedFilter? OnlyFirst(ThreeValuedFilter first, ThreeValuedFilter second) =>
            Join(path, Junction.And, [first, second.Not(path)]);
        var either = Join(path, Junction.Or, [OnlyFirst(left, right), OnlyFirst(right, left)])!;
        if (either.Conditions > maxNodes)
        {
            throw RequestException.Limit(
                path, $"Written with 'and' and 'or', this 'xor' has too many conditions: the limit 'nodes' is {maxNodes}. Send fewer.");
        }

        return either;
    }

    public ThreeValuedFilter Not(InputPath path) =>
        new(new NotFilter(path, IsNotFalse) { IsFlag = true }, new NotFilter(path, IsTrue) { IsFlag = true }, Conditions);
}
