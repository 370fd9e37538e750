using GridApi.Core.Areas;
using GridApi.Core.Errors;
using GridApi.Core.Filters;
using GridApi.Core.Grids;
using GridApi.Core.Input;

namespace GridApi.Core.Requests;

/// <summary>Reads a sort: a list of items, or the URL's form, <c>-total,name</c>.</summary>
internal static class SortReader
{
    public static IReadOnlyList<SortItem> Read(InputValue sort) => sort switch
    {
        { IsNull: true } => [],
        { IsString: true } => [.. Split(sort.AsString()).Select((text, index) => FromText(text, sort.Path[index]))],
        _ => [.. sort.Items().Select(ReadItem)],
    };

    public static string[] Split(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static SortItem FromText(string text, InputPath path) =>
        new(new(text is ['-' or '+', _, ..] ? text[1..] : text, path), Descending: text is ['-', _, ..]);

    public static SortItem ReadItem(InputValue item)
    {
        if (item.IsString)
        {
            return FromText(item.AsString(), item.Path);
        }

        item.AllowOnly("field", "direction", "nulls", "near", "absolute", "rank");
        var direction = item["direction"];
        var rank = item["rank"].IsNull ? null : item["rank"].AsString(expected: "the words to search for");
        var nulls = item["nulls"];
        return new(
            FieldName.Read(item["field"]),
            direction.IsNull ? rank is not null : direction.AsChoice("direction", "asc", "desc") == "desc",
            nulls.IsNull ? null : nulls.AsChoice("place for nulls", "first", "last") == "first",
            item["absolute"].OptionalBoolean() ?? false)
        {
            Near = ReadPlace(item),
            Rank = rank,
        };
    }

    private static GeoPoint? ReadPlace(InputValue item)
    {
        var near = item["near"];
        if (near.IsNull)
        {
            return null;
        }

        if (item["absolute"].OptionalBoolean() is true)
        {
            throw item["absolute"].Invalid("A distance is never negative. Remove 'absolute'.");
        }

        var position = CoordinateReader.Read(near);
        return new(Math.IEEERemainder(position.X, 360), position.Y, near.Path);
    }
}
