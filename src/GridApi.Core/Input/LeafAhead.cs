namespace GridApi.Core.Input;

/// <summary>Finds the operator of a condition that gives it after its value, without reading the value's numbers.</summary>
internal static class LeafAhead
{
    private static readonly (string, bool)[] OperatorMembers = [("op", true), ("operator", true)];
    private static readonly (string, bool)[] AreaOperators = [("intersects", true), ("within", true)];
    private static readonly (string, bool)[] FilterOperators = [("any", true), ("none", true)];

    public static bool NamesOperator(ReadOnlySpan<byte> member) => Census.Find(OperatorMembers, member, false);

    public static bool TakesArea(ReadOnlySpan<byte> op) => Census.Find(AreaOperators, op, false);

    public static bool MayHoldArea(ReadOnlySpan<byte> op) => TakesArea(op) || Census.Find(FilterOperators, op, false);

    /// <summary>Whether it has one that holds no area. The rest of the JSON starts inside so many objects of the value.</summary>
    public static bool ComparesJson(ReadOnlySpan<byte> rest, int depth)
    {
        var followsName = false;
        while (depth >= 0 && rest.IndexOfAny("{}\""u8) is >= 0 and var at)
        {
            var length = 1;
            if (rest[at] is not (byte)'"')
            {
                (depth, followsName) = (depth + (rest[at] is (byte)'{' ? 1 : -1), false);
            }
            else if ((length = LengthOfText(rest[at..])) < 0)
            {
                return false;
            }
            else if (followsName && rest[..at].Contains((byte)':'))
            {
                return !MayHoldArea(rest.Slice(at + 1, length - 2));
            }
            else
            {
                followsName = depth == 0 && NamesOperator(rest.Slice(at + 1, length - 2));
            }

            rest = rest[(at + length)..];
        }

        return false;
    }

    // With its quotes, or -1 where it is never closed.
    private static int LengthOfText(ReadOnlySpan<byte> json)
    {
        for (var at = 1; at < json.Length && json[at..].IndexOfAny("\"\\"u8) is >= 0 and var skipped; at += 2)
        {
            at += skipped;
            if (json[at] is (byte)'"')
            {
                return at + 1;
            }
        }

        return -1;
    }
}
