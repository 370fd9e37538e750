using GridApi.Core.Input;
using GridApi.Core.Queries;

namespace GridApi.Core.Requests;

/// <summary>Reads the three ways to ask for a window: a range, a page or a cursor.</summary>
internal static class WindowReader
{
    public static readonly string[] Members = ["start", "end", "limit", "page", "pageSize", "after", "before"];

    private const int DefaultSize = 100;

    // The greatest integer that JavaScript holds exactly; sums of positions then stay within 64 bits.
    private const long MaxPosition = 1L << 53;

    public static Window Read(InputValue body, Limits limits)
    {
        var after = body["after"];
        var before = body["before"];
        var page = body["page"];
        var pageSize = body["pageSize"];
        if (!after.IsNull || !before.IsNull)
        {
            var (cursor, name) = after.IsNull ? (before, "before") : (after, "after");
            RejectOthers(body, name, "limit");
            return Sized(0, body["limit"], limits) with { Cursor = new(cursor.AsString(), after.IsNull, cursor.Path) };
        }

        if (!page.IsNull || !pageSize.IsNull)
        {
            RejectOthers(body, page.IsNull ? "pageSize" : "page", "pageSize");
            return Page(page, firstPage: 1, pageSize, limits);
        }

        var end = body["end"];
        if (!end.IsNull)
        {
            RejectOthers(body, "end", "start");
            return Range(body["start"], end);
        }

        return Sized(Position(body["start"], min: 0) ?? 0, body["limit"], limits);
    }

    public static Window Range(InputValue start, InputValue end)
    {
        var first = Position(start, min: 0) ?? 0;
        var last = Position(end, min: 0) ?? throw end.Expected("a whole number");
        if (last < first)
        {
            throw end.Invalid($"The end ({last}) is before the start ({first}). The end is the position after the last row wanted.");
        }

        return new(first, last - first, end.Path);
    }

    public static Window Page(InputValue page, int firstPage, InputValue size, Limits limits)
    {
        var window = Sized(0, size, limits);
        var skipped = (Position(page, firstPage) ?? firstPage) - firstPage;
        if ((Int128)skipped * window.Size > MaxPosition)
        {
            throw page.Invalid($"This page starts past row {MaxPosition}. Ask for an earlier one.");
        }

        return window with { Start = skipped * window.Size };
    }

    public static Window Sized(long start, InputValue size, Limits limits) =>
        new(start, Position(size, min: 0) ?? Math.Min(DefaultSize, limits.WindowRows), size.Path);

    public static long? Position(InputValue input, long min)
    {
        var number = input.OptionalInteger();
        if (number < min || number > MaxPosition)
        {
            throw input.Expected($"a number from {min} to {MaxPosition}");
        }

        return number;
    }

    private static void RejectOthers(InputValue body, string given, string partner)
    {
        foreach (var name in Members)
        {
            if (name != given && name != partner && body[name] is { IsNull: false } other)
            {
                throw other.Invalid(
                    $"'{name}' does not go with '{given}'. " +
                    "Send start with end or limit, page with pageSize, or one of after and before with limit.");
            }
        }
    }
}
