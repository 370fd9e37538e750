namespace GridApi.Core.Input;

/// <summary>Finds the operator of a condition that gives it after its value, without reading the value's numbers.</summary>
/// <remarks>
/// The search jumps from one brace or quote to the next, so a long run of coordinates costs one vectorized scan. Braces track how deep it
/// is, and strings are skipped whole. It ends at the text after <c>op</c> or <c>operator</c> in the condition itself, or at the
/// condition's closing brace. It does not check that the JSON is valid: the reader does that if it gets there.
/// </remarks>
internal static class OperatorLookahead
{
    private static readonly (string, bool)[] OperatorMembers = [("op", true), ("operator", true)];
    private static readonly (string, bool)[] AreaOperators = [("intersects", true), ("within", true)];
    private static readonly (string, bool)[] FilterOperators = [("any", true), ("none", true)];

    public static bool NamesOperator(ReadOnlySpan<byte> member) => JsonSizeGuard.Find(OperatorMembers, member, false);

    public static bool TakesArea(ReadOnlySpan<byte> op) => JsonSizeGuard.Find(AreaOperators, op, false);

    /// <summary>Whether the value is an area, or is a filter that could have one.</summary>
    public static bool MayHoldArea(ReadOnlySpan<byte> op) => TakesArea(op) || JsonSizeGuard.Find(FilterOperators, op, false);

    /// <summary>Whether the condition has an operator ahead, and that operator rules out an area.</summary>
    /// <param name="rest">The JSON that has not been read yet.</param>
    /// <param name="depth">How many objects of the condition's value are open where it starts.</param>
    public static bool ComparesJson(ReadOnlySpan<byte> rest, int depth)
    {
        var followsOperatorName = false;
        while (depth >= 0)
        {
            var offset = rest.IndexOfAny("{}\""u8);
            if (offset < 0)
            {
                return false;
            }

            if (rest[offset] is not (byte)'"')
            {
                depth += rest[offset] is (byte)'{' ? 1 : -1;
                followsOperatorName = false;
                rest = rest[(offset + 1)..];
                continue;
            }

            var length = LengthOfText(rest[offset..]);
            if (length < 0)
            {
                return false;
            }

            // Without a colon in between, the "op" before this text was a value and not a member's name.
            var text = rest.Slice(offset + 1, length - 2);
            if (followsOperatorName && rest[..offset].Contains((byte)':'))
            {
                return !MayHoldArea(text);
            }

            followsOperatorName = depth == 0 && NamesOperator(text);
            rest = rest[(offset + length)..];
        }

        return false;
    }

    /// <summary>The length, with its quotes, of the string that the JSON starts with, or -1 if it is never closed.</summary>
    private static int LengthOfText(ReadOnlySpan<byte> json)
    {
        var offset = 1;
        while (offset < json.Length)
        {
            var skipped = json[offset..].IndexOfAny("\"\\"u8);
            if (skipped < 0)
            {
                break;
            }

            offset += skipped;
            if (json[offset] is (byte)'"')
            {
                return offset + 1;
            }

            // Past the backslash and the character that it escapes.
            offset += 2;
        }

        return -1;
    }
}
